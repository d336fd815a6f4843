# Run on installing, with `doc` and `data` set to those folders under the prefix. A page's link out
# of the manual is led to the installed file, or else becomes words.
foreach(folder doc data)
  cmake_path(ABSOLUTE_PATH ${folder} BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH ${folder})
  set(${folder} $ENV{DESTDIR}${${folder}})
endforeach()
file(GLOB pages ${doc}/README.md ${doc}/docs/*.md)
foreach(page ${pages})
  cmake_path(GET page PARENT_PATH folder)
  file(RELATIVE_PATH to_data ${folder} ${data}/ttgap)
  file(READ ${page} text)
  string(REGEX REPLACE "\\]\\((\\.\\./)?corpus/(templates|examples)" "](${to_data}/\\2" text "${text}")
  string(REGEX REPLACE "\\[([^]]*)\\]\\((\\.\\./)?((cmake|corpus|encodings|fuzz|heuristics|src|tests)/[^)]*)\\)"
         "\\1 (`\\3` in the sources)" text "${text}")
  file(WRITE ${page} "${text}")
endforeach()
