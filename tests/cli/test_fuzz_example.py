"""fuzz/example, built as a user would: with the public header and the shared library alone."""

import os
import shutil
import unittest

from support import BUILD, ROOT, CliTest, is_sanitized, small_problem, small_schedule

VALIDATOR = [
    ROOT / "tests" / "validators" / name
    for name in ("example.c", "model.c", "redundancy.c", "structure.c", "validator.c")
]


@unittest.skipIf(not shutil.which("clang"), "needs clang")
@unittest.skipIf(is_sanitized(), "the library would bring a second sanitizer runtime")
class FuzzExampleTest(CliTest):
    def setUp(self):
        super().setUp()
        self.write("empty.c", "int LLVMFuzzerTestOneInput(void) { return 0; }")
        if self.run_program("clang", "-fsanitize=fuzzer", "empty.c", expect=None).returncode:
            self.skipTest("needs libFuzzer")
        shutil.copy(ROOT / "src" / "ttgap.h", self.folder)
        self.write("problem.json", small_problem())
        self.write("schedule.json", small_schedule())

    def fuzz(self, fault, runs):
        sources = [ROOT / "fuzz" / "example" / "fuzz_validator.c", *VALIDATOR]
        libraries = [f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-lttgap", "-ljansson", "-lm"]
        flags = ["-fsanitize=fuzzer", "-I.", f"-DPLANTED={fault}", "-o", "fuzzer"]
        self.run_program("clang", *flags, *sources, *libraries)
        options = ["-seed=1", "-max_len=8", f"-runs={runs}"]
        environment = {"PATH": os.environ["PATH"]}
        return self.run_program("./fuzzer", *options, expect=None, env=environment)

    def test_a_correct_validator_survives(self):
        done = self.fuzz("NO_FAULT", 500)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("Done 500 runs", done.stderr)

    def test_a_fault_is_found(self):
        done = self.fuzz("SAME_CYCLE_ONLY", 20000)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("false accept of contention", done.stderr)


if __name__ == "__main__":
    unittest.main()
