"""A proof in parts beside the same proof in one piece, each part and the whole on one thread."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import programs
import suite
from tables import Table


def prove(options, part):
    limit = ["--threads", 1, "--time-limit", options.limit]
    return programs.measure(programs.TTGAP, "prove", part, *limit)[0]


def main(options):
    table, folder = Table(options, "parts"), options.scratch / "parts"
    schedule, certificate = options.scratch / "schedule.json", options.scratch / "proof.cert"
    for problem in suite.problems(options):
        whole = programs.solve(problem, schedule, options.limit, 1, "--certificate", certificate)
        if not whole.proved:
            table.remark(f"{problem.stem} is not proved within {options.limit:g} s.")
            continue
        shutil.rmtree(folder, ignore_errors=True)
        split = ["-o", folder, "--parts", 16, "--threads", 1, "--time-limit", whole.seconds / 8]
        programs.call(programs.TTGAP, "split", problem, *split)
        with ThreadPoolExecutor(options.cores) as pool:
            times = list(pool.map(lambda part: prove(options, part), folder.glob("part-*")))
        programs.call(programs.TTGAP, "join", folder, "-o", schedule, "--certificate", certificate)
        programs.call(programs.CHECKER, problem, certificate, "--schedule", schedule)
        table.add(
            problem=problem.stem,
            whole_s=whole.seconds,
            parts=len(times),
            sum_over_whole=sum(times) / whole.seconds,
            longest_over_whole=max(times, default=0) / whole.seconds,
        )
