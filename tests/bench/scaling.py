"""Time and memory of reading and verifying, at one size and at ten times that size."""

import programs
from tables import Table

REPEATS = 3
LEAST_WORK, WORK_PER_MESSAGE = 0.2, 5e-5


def main(options):
    table = Table(options, "scaling")
    for form in ("json", "msgpack"):
        problem, schedule = (options.scratch / f"{name}.{form}" for name in ("problem", "schedule"))
        for messages in (options.messages, 10 * options.messages):
            programs.generate(problem, messages=messages, redundant_links=4, seed=options.seed)
            # Any schedule will do; a limit of work gives one whatever the machine's speed.
            flags = ("--method", "heuristic", "--threads", 1)
            work = ("--work-limit", messages * WORK_PER_MESSAGE + LEAST_WORK)
            programs.call(programs.TTGAP, "solve", problem, "-o", schedule, *flags, *work)
            command = (programs.TTGAP, "verify", problem, schedule)
            seconds, memory = min(programs.measure(*command) for _ in range(REPEATS))
            size = (problem.stat().st_size + schedule.stat().st_size) / 2**20
            table.add(
                format=form,
                messages=messages,
                files_mib=size,
                seconds=seconds,
                peak_mib=memory,
            )
        small, big = table.rows[-2:]
        table.remark(
            f"{form}: ten times the messages take {big['seconds'] / small['seconds']:.1f} times "
            f"the time and {big['peak_mib'] / small['peak_mib']:.1f} times the memory."
        )
    table.remark(f"`ttgap verify`, reading both files included; the fastest of {REPEATS} runs.")
