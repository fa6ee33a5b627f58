package io.linwatch.internal.status;

import java.util.List;

/**
 * The whole monitor at one moment.
 *
 * @param up whether every checking thread is making progress
 * @param lagSeconds how far checking is behind the application
 * @param bufferFill the fullest buffer, from 0 to 1
 * @param watches every watch
 * @param recent the latest findings; those of each kind are newest first
 */
public record MonitorStatus(
    boolean up,
    double lagSeconds,
    double bufferFill,
    List<WatchStatus> watches,
    List<FindingStatus> recent) {}
