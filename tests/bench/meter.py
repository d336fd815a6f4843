"""Runs a command and prints [seconds, peak MiB]. A child inherits its parent's peak memory, so
this is a small process of its own: its 10 MiB or so are the least that it can report."""

import os
import sys
import threading
import time


def tree_kib(pid):
    """The memory of a process and its descendants now, with shared pages counted once."""
    try:
        with open(f"/proc/{pid}/smaps_rollup") as lines:
            total = sum(int(line.split()[1]) for line in lines if line.startswith("Pss:"))
        for thread in os.listdir(f"/proc/{pid}/task"):
            with open(f"/proc/{pid}/task/{thread}/children") as children:
                total += sum(map(tree_kib, children.read().split()))
    except OSError:  # it has just ended
        return 0
    return total


def sample(pid, samples):
    while True:
        time.sleep(0.25)
        samples.append(tree_kib(pid))


def main():
    start, samples = time.perf_counter(), []
    to_stderr = [(os.POSIX_SPAWN_DUP2, 2, 1)]
    pid = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=to_stderr)
    threading.Thread(target=sample, args=(pid, samples), daemon=True).start()
    _, status, usage = os.wait4(pid, 0)
    print([time.perf_counter() - start, max([usage.ru_maxrss, *samples]) / 1024])
    sys.exit(os.waitstatus_to_exitcode(status))


if __name__ == "__main__":
    main()
