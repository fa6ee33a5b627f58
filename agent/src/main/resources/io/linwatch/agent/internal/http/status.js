// Draws status.json every two seconds. Text enters the page only as text nodes, never as markup.
'use strict';

const LOW_COVERAGE = 0.5;
const FINDINGS_SHOWN = 3;
const REASONS = {
  dropped: 'Calls came faster than they could be stored. A larger buffer or a narrower watch helps.',
  shed: 'Linwatch skipped these to stay within its share of CPU and memory. A larger share helps.',
  unknown_state: 'Linwatch did not yet know what the object held, as after an attach or a gap. It learns from calls.',
  too_many_states: 'So many calls overlapped that trying every order would have cost too much.',
  unmodelled: 'The method has no rule to judge it by (clear, say), or the call overlapped such a method.',
  unknown_effect: 'The call threw or its result was not seen, so there was no answer to judge.',
  escaped_view: 'The answer looked wrong, but an iterator or view may have changed the object unseen.',
  too_many_objects: 'More objects were alive than Linwatch may follow. Watch one field rather than a whole class.',
  error: 'A spec, application code such as equals, or Linwatch itself failed. The log has the cause.',
  unfinished: 'The call was still running when Linwatch stopped.',
  suspected: 'The answer looked wrong, but that could not be proved, or nobody promised the spec. See the suspicions.',
  paused: 'An estimate. Linwatch paused recording, to stay within the option overhead or because the calls never overlap.',
  repeated: 'The answer looked wrong in the same way as a suspicion that is already reported.',
  too_large: 'The object is too large to copy. Raise the option memory, or watch a smaller part of it.',
  no_spec: 'The class does not behave as Linwatch guessed, or as its own replay. The log says what to do.',
};

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const number = (n) => n.toLocaleString('en');
const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? '' : 's'}`;
const unchecked = (watch) => sum(Object.values(watch.unchecked));
const coverage = (watch) => watch.checked / (watch.checked + unchecked(watch));
// Rounded down, so that 100% means every call.
const percent = (ratio) => (Number.isNaN(ratio) ? '–' : `${Math.floor(ratio * 1000) / 10}%`);

function ago(time) {
  const seconds = Math.max(0, (Date.now() - Date.parse(time)) / 1000);
  const unit = [[86400, 'day'], [3600, 'hour'], [60, 'minute']].find(([size]) => seconds >= size);
  return unit ? `${count(Math.floor(seconds / unit[0]), unit[1])} ago` : 'less than a minute ago';
}

/** An element, from 'tag.class.class' and its children; those that are false are left out. */
function el(selector, ...children) {
  const [tag, ...classes] = selector.split('.');
  const element = document.createElement(tag);
  classes.forEach((name) => element.classList.add(name));
  element.append(...children.filter(Boolean));
  return element;
}

function withAttributes(element, attributes) {
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  return element;
}

const figures = (pairs) =>
  el('dl', ...Object.entries(pairs).map(([name, value]) => el('div', el('dt', name), el('dd', value))));

const table = (selector, heads, rows) =>
  el(selector, el('tr', ...heads.map((head) => el('th', head))),
    ...rows.map((cells) => el('tr', ...cells.map((cell) => el('td', cell)))));

/** A watch's tone, its badge, and what to do about it. */
function health(watch) {
  if (watch.violations > 0) return ['bad', count(watch.violations, 'violation'), watch.problem];
  if (watch.suspected > 0) return ['warn', count(watch.suspected, 'suspicion'), watch.problem];
  if (watch.problem) return ['warn', 'Not checking', watch.problem];
  if (!watch.matched) {
    return ['warn', 'Matches nothing', 'No such class or field has been loaded yet. Check the spelling.'];
  }
  // A pattern is meant to sample.
  if (watch.classes.length === 0 && coverage(watch) < LOW_COVERAGE) return ['warn', 'Low coverage'];
  return watch.checked > 0 ? ['good', 'No violation'] : ['warn', 'No calls yet'];
}

function headline(status, violations, checked) {
  const troubled = status.watches.filter((watch) => health(watch)[0] !== 'good').length;
  if (violations > 0) {
    return ['bad', `${count(violations, 'violation')} found`,
      'A watched object gave an answer that it could not have given if its calls had run one at a time. ' +
      'That is usually a race in its code, and data may have been lost or duplicated. ' +
      'Calls that Linwatch missed never cause this alarm. Open a report to see the calls.'];
  }
  if (!status.up) return ['bad', 'Checking has stopped', 'No violation was found before it stopped.'];
  if (status.watches.some((watch) => watch.suspected > 0)) {
    return ['warn', 'No violation found, but there are suspicions',
      'Some answers looked wrong, but that could not be proved, the spec was only a guess, or only a pattern chose the class. This pages nobody.'];
  }
  if (checked === 0) return ['warn', 'Nothing checked yet', 'No violation so far, but that says nothing until calls are checked.'];
  if (troubled > 0) {
    return ['warn', 'No violation found, but there are blind spots',
      `${troubled} of ${status.watches.length} watches ${troubled === 1 ? 'is' : 'are'} checking little or nothing. See below for why.`];
  }
  return ['good', 'No violation found', 'Every call that was checked gave an answer that a correct object could give.'];
}

function verdict(status) {
  const total = (of) => sum(status.watches.map(of));
  const checked = total((watch) => watch.checked);
  const [tone, title, text] = headline(status, total((watch) => watch.violations), checked);
  document.title = `${title} · Linwatch`;
  return el(`section.card.verdict.${tone}`, el('h1', title), el('p', text),
    !status.up && el('p', el('b', 'Linwatch is not checking new calls. Its log has the cause.')),
    figures({
      'Calls checked': number(checked),
      'Coverage': percent(checked / (checked + total(unchecked))),
      'Checking is behind by': `${status.lagSeconds.toFixed(1)} s`,
      'Fullest buffer': percent(status.bufferFill),
    }));
}

function finding({ time, watch, summary, report, reason }) {
  return el('div.violation',
    el('div.title', el('h3', watch),
      el('span.quiet', `${time.slice(0, 19).replace('T', ' ')} UTC, ${ago(time)}`),
      report
        ? withAttributes(el('a', 'Open the report'), { href: `reports/${encodeURIComponent(report)}` })
        : el('span.quiet', 'No report file; see the log')),
    el('p', summary),
    reason && el('p.quiet', `Not counted as a violation, because ${reason}.`));
}

function recent(title, tone, findings) {
  const earlier = findings.slice(FINDINGS_SHOWN);
  return el('section', findings.length > 0 && el('h2', title),
    findings.length > 0 && el(`div.card.${tone}`, ...findings.slice(0, FINDINGS_SHOWN).map(finding),
      earlier.length > 0 && el('details', el('summary', `${earlier.length} earlier`), ...earlier.map(finding))));
}

/** The classes that a pattern chose, most overlap first, and the configuration that would name them. */
function ranking({ classes }) {
  const findings = (one) => [one.violations > 0 && count(one.violations, 'violation'), ...one.suspicions].filter(Boolean);
  const worthKeeping = classes.filter((one) => findings(one).length > 0 || (one.overlapping > 0 && one.checked > 0));
  const yaml = `watch:\n${worthKeeping.map((one) => `  - ${one.name}${one.spec === 'self' ? ':self' : ''}\n`).join('')}`;
  return el('div.ranking',
    table('table', ['Class', 'Spec', 'Overlap', 'Checked', 'Coverage', 'Findings'], classes.map((one) => [
      el('div', el('code', one.name), !one.recording && el('span.quiet', ' paused'), one.note && el('div.quiet', one.note)),
      el('code', one.spec),
      percent(one.overlapping / one.calls),
      number(one.checked),
      `${one.estimated > 0 ? 'about ' : ''}${percent(one.checked / (one.checked + one.unchecked))}`,
      findings(one).join('; ')])),
    worthKeeping.length > 0 && el('details', el('summary', 'YAML that keeps these classes'),
      el('p', 'A class that is named is recorded first, and its conflicts are violations.'), el('pre', yaml)));
}

function watchCard(watch) {
  const [tone, badge, advice] = health(watch);
  const reasons = Object.entries(watch.unchecked).filter(([, n]) => n > 0).sort((a, b) => b[1] - a[1]);
  const methods = Object.entries(watch.methods);
  const declined = Object.entries(watch.declined);
  const called = !Number.isNaN(coverage(watch));
  return el(`article.card.${tone}`,
    el('div.title', el('h3', watch.name),
      watch.spec !== 'none' && watch.classes.length === 0 && el('span.quiet', 'checked as ', el('code', watch.spec)), el('span.badge', badge)),
    advice && el('p', advice),
    called && figures({
      'Coverage': percent(coverage(watch)),
      'Checked': number(watch.checked),
      'Unchecked': number(unchecked(watch)),
      'Objects': number(watch.objects),
      ...(watch.lastViolation && { 'Last violation': ago(watch.lastViolation) }),
    }),
    called && withAttributes(el('progress'), { value: coverage(watch), 'aria-label': 'Coverage' }),
    watch.classes.length > 0 && ranking(watch),
    reasons.length > 0 && table('table.reasons', ['Unchecked', 'Reason', 'What it means'],
      reasons.map(([reason, n]) => [number(n), el('code', reason), REASONS[reason]])),
    declined.length > 0 && watch.matched && el('details', el('summary', `Classes not checked: ${declined.length}`),
      table('table', ['Class', 'Why'], declined.map(([name, why]) => [el('code', name), why]))),
    methods.length > 0 && el('details', el('summary', count(methods.length, 'mapped method')),
      table('table', ['Method', 'Stands for'], methods.map((pair) => pair.map((text) => el('code', text))))));
}

/** Changes only what differs, so that selections, focus and open sections survive an update. */
function patch(shown, wanted) {
  const children = [...wanted.childNodes];
  children.forEach((child, i) => {
    const old = shown.childNodes[i];
    if (!old) {
      shown.append(child);
    } else if (old.nodeName !== child.nodeName || child.nodeType === Node.TEXT_NODE) {
      if (!old.isEqualNode(child)) old.replaceWith(child);
    } else {
      old.getAttributeNames().filter((name) => name !== 'open' && !child.hasAttribute(name))
        .forEach((name) => old.removeAttribute(name));
      child.getAttributeNames().forEach((name) => old.setAttribute(name, child.getAttribute(name)));
      patch(old, child);
    }
  });
  while (shown.childNodes.length > children.length) shown.lastChild.remove();
}

function draw(status) {
  const rank = (watch) => ['bad', 'warn', 'good'].indexOf(health(watch)[0]);
  const watches = [...status.watches].sort((a, b) => rank(a) - rank(b));
  patch(document.getElementById('status'), el('main', verdict(status),
    recent('Recent violations', 'bad', status.recentViolations),
    recent('Recent suspicions', 'warn', status.recentSuspicions),
    el('section', el('h2', 'Watches'), ...watches.map(watchCard),
      watches.length === 0 && el('p', 'Nothing is watched. Give the agent a ', el('code', 'watch=CLASS'), ' option.'))));
  document.getElementById('updated').textContent = `Updated at ${new Date().toLocaleTimeString()}.`;
}

async function refresh() {
  const offline = document.getElementById('offline');
  try {
    // Built from its parts, since fetch refuses a base address that holds a password.
    const url = new URL('status.json', location.origin + location.pathname);
    const response = await fetch(url, { signal: AbortSignal.timeout(10000) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    draw(await response.json());
    offline.hidden = true;
  } catch (error) {
    offline.textContent = `Linwatch does not answer (${error.message}). What is shown is out of date. Trying again.`;
    offline.hidden = false;
  }
  document.getElementById('status').classList.toggle('stale', !offline.hidden);
  setTimeout(refresh, 2000);
}

refresh();
