"""measure.py SECONDS OUTPUT COMMAND...

Runs a command, sends its standard output to a file, and prints its status, seconds, CPU seconds and
megabytes. This is a process of its own because a child's peak memory starts at its parent's.
"""

import os
import signal
import sys
import time


def main() -> None:
    seconds, output, *command = sys.argv[1:]
    to_file = (os.POSIX_SPAWN_OPEN, 1, output, os.O_WRONLY | os.O_CREAT, 0o600)
    started = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ, file_actions=[to_file])
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.setitimer(signal.ITIMER_REAL, float(seconds))
    _, status, usage = os.wait4(child, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    elapsed = time.perf_counter() - started
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(os.waitstatus_to_exitcode(status), elapsed, usage.ru_utime + usage.ru_stime, peak)


if __name__ == "__main__":
    main()
