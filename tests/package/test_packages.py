"""Other projects take ttgap from a git URL, through CMake and through pip. `./run package` runs
this apart from the tests, as it builds the library twice and pip fetches packages."""

import os
import shutil
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "cli"))
from pages import blocks
from support import ROOT, CliTest, small_problem

PARENT_CHECKS = """
enable_testing()
if(CMAKE_BUILD_TYPE OR CPACK_GENERATOR OR CMAKE_INSTALL_LIBDIR OR CMAKE_EXPORT_COMPILE_COMMANDS)
  message(FATAL_ERROR "ttgap has changed a setting of its parent")
endif()
"""


class Packages(CliTest):
    def setUp(self):
        """Commits the tree as it stands to a repository of its own."""
        super().setUp()
        source = self.folder / "origin"
        shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "build-*"))
        author = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
        for words in ["init", "-b", "main"], ["add", "."], [*author, "commit", "-m", "Test"]:
            self.run_program("git", *words, cwd=source)
        self.url = source.as_uri()
        self.write("problem.json", small_problem())

    def test_fetch_content_and_add_subdirectory(self):
        project = next(text for _, text in blocks("install.md") if "FetchContent" in text)
        self.write(
            "CMakeLists.txt", project.replace("file:///path/to/ttgap", self.url) + PARENT_CHECKS
        )
        self.write("gap.c", blocks("library.md")[0][1])
        for again in False, True:
            self.run_program("cmake", "-G", "Ninja", "-B", "build")
            self.run_program("cmake", "--build", "build")
            done = self.run_program("build/gap", "problem.json", "schedule.json")
            self.assertEqual(done.stdout, "gap 981280 ns, optimal\n")
            self.assertIn(
                "Total Tests: 0", self.run_program("ctest", "--test-dir", "build", "-N").stdout
            )
            self.run_program("cmake", "--install", "build", "--prefix", "installed")
            for stray in "installed", "build/CPackConfig.cmake", "build/_deps/ttgap-build/ttgap":
                self.assertFalse((self.folder / stray).exists(), stray)
            if not again:  # in the same folders, so that nothing is compiled twice
                fetching = project[project.index("include(") : project.index("add_executable")]
                adding = "add_subdirectory(build/_deps/ttgap-src _deps/ttgap-build)\n"
                self.write("CMakeLists.txt", project.replace(fetching, adding) + PARENT_CHECKS)

    def test_pip(self):
        """To install from a URL is to build this wheel and install it."""
        self.run_program(sys.executable, "-m", "venv", "venv")
        unoptimised = os.environ | {"SKBUILD_CMAKE_BUILD_TYPE": "None"}
        self.run_program("venv/bin/pip", "wheel", f"git+{self.url}", env=unoptimised)
        shutil.rmtree(self.folder / "origin")
        self.run_program("venv/bin/pip", "install", *self.folder.glob("ttgap-*.whl"), "pytest")
        self.run_program(
            "venv/bin/ttgap", "solve", "problem.json", "--method=smt", "--certificate=c"
        )
        self.run_program("venv/bin/ttgap-check", "problem.json", "c")
        done = self.run_program("venv/bin/python", "-c", blocks("python.md")[0][1])
        self.assertIn("proved global", done.stdout)
        self.assertTrue(list(self.folder.glob("venv/lib/*/site-packages/ttgap/py.typed")))
        shutil.copy(ROOT / "corpus/examples/test_validator.py", self.folder)
        done = self.run_program("venv/bin/pytest", "-q", "test_validator.py")
        self.assertRegex(done.stdout, r"\d{3} passed")


if __name__ == "__main__":
    unittest.main()
