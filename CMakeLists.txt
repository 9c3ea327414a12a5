cmake_minimum_required(VERSION 3.18)
project(outscore VERSION 0.2.0 LANGUAGES C)

option(BUILD_TESTING "Build the tests, which need cmocka and Python" ON)
option(OUTSCORE_WERROR "Treat warnings as errors" OFF)
option(OUTSCORE_SANITIZE "Build with AddressSanitizer and UBSan" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET glib-2.0>=2.70)
set(OLDEST_SQLITE 3.35)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3>=${OLDEST_SQLITE})
pkg_check_modules(DEFLATE REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(GSL REQUIRED IMPORTED_TARGET gsl)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson>=2.13)
pkg_check_modules(PACKED REQUIRED IMPORTED_TARGET zlib libarchive expat)
pkg_check_modules(XLSXWRITER REQUIRED IMPORTED_TARGET xlsxwriter)
find_library(BDD_LIBRARY bdd REQUIRED)
find_package(Threads REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
find_path(CSV_INCLUDE_DIR csv.h REQUIRED)

include_directories(${PROJECT_SOURCE_DIR})
include_directories(SYSTEM ${CSV_INCLUDE_DIR})
add_compile_definitions(_POSIX_C_SOURCE=200809L _FILE_OFFSET_BITS=64
                        OUTSCORE_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wformat=2
                    -Wstrict-prototypes -Wmissing-prototypes -Wvla)
if(OUTSCORE_WERROR)
  add_compile_options(-Werror)
endif()
if(OUTSCORE_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
endif()

# Each folder is a library, linked only to the folders that it may use.
function(outscore_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${name}/*.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  add_library(outscore_${name} STATIC ${sources})
  target_link_libraries(outscore_${name} PUBLIC ${ARGN})
endfunction()

# Makes a file, or the files of a folder in the order of their names, the string EMBEDDED_NAME.
function(outscore_embed layer file)
  get_filename_component(name ${file} NAME)
  string(MAKE_C_IDENTIFIER "EMBEDDED_${name}" symbol)
  string(TOUPPER ${symbol} symbol)
  set(output ${PROJECT_BINARY_DIR}/embedded/${name}.c)
  file(GLOB inputs CONFIGURE_DEPENDS LIST_DIRECTORIES false ${file} ${file}/*)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} "-DINPUTS=${inputs}" -DOUTPUT=${output}
            -DSYMBOL=${symbol} -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${inputs} cmake/embed.cmake
    VERBATIM)
  target_sources(outscore_${layer} PRIVATE ${output})
endfunction()

outscore_layer(core PkgConfig::GLIB PkgConfig::GSL ${CSV_LIBRARY} Threads::Threads m)
outscore_layer(db outscore_core PkgConfig::SQLITE PkgConfig::DEFLATE PkgConfig::JANSSON)
outscore_layer(ingest outscore_db PkgConfig::PACKED PkgConfig::JANSSON)
outscore_layer(fit outscore_db)
outscore_layer(model outscore_core ${BDD_LIBRARY})
outscore_layer(report outscore_db outscore_model PkgConfig::JANSSON PkgConfig::XLSXWRITER
               PkgConfig::PACKED)
outscore_layer(simulate outscore_core)
outscore_layer(cli outscore_ingest outscore_fit outscore_report outscore_simulate)
outscore_embed(db db/format_1)
outscore_embed(db db/format_2)
outscore_embed(report report/html/page.css)
outscore_embed(report report/html/page.js)

add_executable(outscore cli/main.c)
target_link_libraries(outscore PRIVATE outscore_cli)

include(cmake/install.cmake)

# Only tests/bench/bench_pipeline.py needs these.
add_executable(bare_csv EXCLUDE_FROM_ALL tests/bench/bare_csv.c)
target_link_libraries(bare_csv PRIVATE ${CSV_LIBRARY})
add_executable(make_exports EXCLUDE_FROM_ALL tests/bench/make_exports.c)
target_link_libraries(make_exports PRIVATE outscore_core)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
