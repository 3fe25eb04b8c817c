package beth.threads;

import java.util.concurrent.ThreadFactory;

/** Threads with room for the deep recursion of large proofs. None keeps the process alive. */
public final class Threads implements ThreadFactory {
  /** Reserved as address space; only the part that is used takes memory. */
  private static final long STACK_BYTES = 256L << 20;

  private final String name;

  public Threads(String name) {
    this.name = name;
  }

  @Override
  public Thread newThread(Runnable work) {
    Thread thread = new Thread(null, work, name, STACK_BYTES, /* inheritThreadLocals= */ false);
    thread.setDaemon(true);
    return thread;
  }
}
