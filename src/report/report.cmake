# Joins the page's sources into one document, whose bytes report.c includes. Editing any of them
# makes the next build do it again.
set(page_folder ${CMAKE_CURRENT_LIST_DIR}/page)
file(GLOB page_sources CONFIGURE_DEPENDS ${page_folder}/*)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_sources})

function(ttgap_embed_page)
  set(SCRIPT "")
  # Each script may use those before it.
  foreach(name format dom table model selection lanes summary layout network timeline bottleneck
          messages limits traffic devices failures trace records inputs rules main)
    file(READ ${page_folder}/${name}.js text)
    string(APPEND SCRIPT "${text}\n")
  endforeach()
  file(READ ${page_folder}/page.css STYLE)
  file(READ ${page_folder}/page.html page)
  set(DATA "@DATA@") # stays, for report.c
  string(CONFIGURE "${page}" page @ONLY)
  string(HEX "${page}" bytes)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  file(CONFIGURE OUTPUT generated/report_page.inc CONTENT "${bytes}\n")
endfunction()
ttgap_embed_page()
