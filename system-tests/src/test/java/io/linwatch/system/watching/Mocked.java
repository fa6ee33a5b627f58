package io.linwatch.system.watching;

import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.withSettings;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.easymock.EasyMock;

/** A test that mocks what the agent watches. It throws if a mock has seen a call of the agent's. */
@SuppressWarnings({"unchecked", "DoNotMock", "ReturnValueIgnored", "DirectInvocationOnMock"})
public final class Mocked {
  static Queue<Integer> field;
  static Object service;

  private Mocked() {}

  static class Jobs {
    Queue<Integer> items = new ArrayDeque<>();

    void offer(Integer item) {
      items.offer(item);
    }

    Integer poll() {
      return items.poll();
    }

    int size() {
      return items.size();
    }
  }

  static class Mailer {
    void send() {}
  }

  public static void main(String[] args) throws InterruptedException {
    Queue<Integer> full = new LinkedBlockingQueue<>();
    full.add(7);
    use(spy(full));
    use(spy(new ConcurrentLinkedQueue<>()));
    use(mock(Queue.class));
    use(mock(ConcurrentLinkedQueue.class));
    use(mock(ConcurrentLinkedQueue.class, withSettings().mockMaker("mock-maker-subclass")));
    use(mock(Queue.class, withSettings().mockMaker("mock-maker-proxy")));
    service = mock(Mailer.class);

    Jobs spied = spy(new Jobs());
    doReturn(9).when(spied).poll();
    spied.offer(1);
    spied.poll();
    Jobs injected = new Jobs();
    injected.items = mock(Queue.class);
    injected.offer(1);
    injected.poll();
    injected.offer(2);
    Thread.sleep(300); // Time for the checker to ask for sizes.
    verify(spied).offer(1);
    verify(spied).poll();
    verify(injected.items).offer(1);
    verify(injected.items).poll();
    verify(injected.items).offer(2);
    verifyNoMoreInteractions(spied, injected.items);

    Queue<Integer> strict = EasyMock.mock(Queue.class);
    EasyMock.expect(strict.poll()).andReturn(9);
    EasyMock.replay(strict);
    field = strict;
    field.poll();
    EasyMock.verify(strict);

    field = new ConcurrentLinkedQueue<>();
    field.offer(1);
    field.poll();
  }

  private static void use(Queue<Integer> mock) throws InterruptedException {
    doReturn(9).when(mock).poll();
    field = mock;
    field.offer(1);
    field.poll();
    Thread.sleep(60);
    verify(mock).offer(1);
    verify(mock).poll();
    verifyNoMoreInteractions(mock);
  }
}
