pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

# A program for each C file, and a unittest run for each Python file.
# fit/stats/test_poisson.c is the test fit_stats_poisson.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
foreach(source ${sources})
  string(REGEX REPLACE "(.*)/test_(.*)\\.c" "\\1_\\2" name ${source})
  string(REPLACE "/" "_" name ${name})
  add_executable(test_${name} ${source})
  target_link_libraries(test_${name} PRIVATE outscore_cli PkgConfig::CMOCKA)
  add_test(NAME ${name} COMMAND test_${name})
endforeach()

file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
foreach(script ${scripts})
  get_filename_component(folder ${script} DIRECTORY)
  get_filename_component(module ${script} NAME_WE)
  string(REGEX REPLACE "^test" ${folder} name ${module})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B -m unittest ${module}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "OUTSCORE=$<TARGET_FILE:outscore>")
endforeach()

# Their input is not in the repository; see tests/cli/test_real_files.py.
set_tests_properties(cli_real_files PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped=")

# scripts/fuzz links these with libFuzzer. Other builds only compile them, so that they can't rot.
option(OUTSCORE_FUZZ "Link the fuzz targets, which needs clang" OFF)
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/fuzz_*.c)
foreach(source ${fuzzers})
  get_filename_component(name ${source} NAME_WE)
  if(OUTSCORE_FUZZ)
    add_executable(${name} ${source})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${source})
  endif()
  target_link_libraries(${name} PRIVATE outscore_cli)
endforeach()
