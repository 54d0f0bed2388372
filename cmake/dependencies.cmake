# Finds the libraries, and fetches a pinned release of each that is missing. All come in the target
# clausecut_dependencies. What is fetched is compiled into libclausecut, so users of an installed copy need none of it.
#
# A local copy stands in for a download: -DFETCHCONTENT_SOURCE_DIR_ZLIB=folder, and so on.
option(CLAUSECUT_FETCH_ALL "Fetch the libraries even if the system has them" OFF)

include(CheckCXXSourceCompiles)
include(FetchContent)
if(POLICY CMP0135)
  cmake_policy(SET CMP0135 NEW)  # Unpacked files get the time of their unpacking.
endif()

# The makers' own build files are not run, unless they are asked for below.
function(declare_release name url sha256)
  FetchContent_Declare(${name} URL ${url} URL_HASH SHA256=${sha256} SOURCE_SUBDIR no-such-folder)
endfunction()

declare_release(fmt https://github.com/fmtlib/fmt/archive/12.2.0.tar.gz
                8b852bb5aa6e7d8564f9e81394055395dd1d1936d38dfd3a17792a02bebd7af0)
declare_release(hwy https://github.com/google/highway/archive/1.2.0.tar.gz
                7e0be78b8318e8bdbf6fa545d2ecb4c90f947df03f7aadc42c1967f019e63343)
declare_release(Eigen3 https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.bz2
                b4c198460eba6f28d34894e3a5710998818515104d6e74e5cc331ce31e46e626)
declare_release(CLI11 https://github.com/CLIUtils/CLI11/archive/v2.7.2.tar.gz
                46eef3101da70852ec7af026e09d485ccee81813331c8c6052d39344443b83da)
declare_release(Boost https://archives.boost.io/release/1.91.0/source/boost_1_91_0.tar.bz2
                de5e6b0e4913395c6bdfa90537febd9028ea4c0735d2cdb0cd9b45d5f51264f5)
declare_release(RapidJSON https://github.com/Tencent/rapidjson/archive/24b5e7a8b27f42fa16b96fc70aade9106cf7102f.tar.gz
                2d2601a82d2d3b7e143a3c8d43ef616671391034bc46891a9816b79cf2d3e7a8)
declare_release(LibArchive https://github.com/libarchive/libarchive/archive/v3.8.9.tar.gz
                744346f6bca195c8f894f847bb32a16e9bcae6002624a58fadc81e80f595b3cb)
declare_release(ZLIB https://zlib.net/fossils/zlib-1.3.1.tar.gz
                9a93b2b7dfdac77ceba5a558a580e74667dd6fede4585b91eefb60f03b72df23)
declare_release(LibLZMA https://github.com/tukaani-project/xz/releases/download/v5.8.1/xz-5.8.1.tar.xz
                0b54f79df85912504de0b14aec7971e3f964491af1812d83447005807513cd9e)
declare_release(BZip2 https://sourceware.org/pub/bzip2/bzip2-1.0.8.tar.gz
                ab5a03176ee106d3f0fa90e381da478ddae405918153cca248e682cd0c4a2269)
declare_release(zstd https://github.com/facebook/zstd/archive/v1.5.7.tar.gz
                37d7284556b20954e56e1ca85b80226768902e2edabd3b649e9e72c0c9012ee3)

add_library(clausecut_dependencies INTERFACE)
set(system_libraries)  # as paths
set(system_link_flags)  # the same for pkg-config
set(fetched_objects)

# Sets `source` to the folder of the release.
function(fetch_release name debian_package)
  message(STATUS "${name} is built from its release. The system's would do (Debian: ${debian_package}).")
  FetchContent_MakeAvailable(${name})
  string(TOLOWER ${name} lower)
  set(source ${${lower}_SOURCE_DIR} PARENT_SCOPE)
  if(SKBUILD)
    file(GLOB licences ${${lower}_SOURCE_DIR}/LICENSE* ${${lower}_SOURCE_DIR}/license.txt
         ${${lower}_SOURCE_DIR}/COPYING ${${lower}_SOURCE_DIR}/COPYING.0BSD
         ${${lower}_SOURCE_DIR}/COPYING.MPL2)
    install(FILES ${licences} DESTINATION ${SKBUILD_METADATA_DIR}/licenses/${lower} COMPONENT python)
  endif()
endfunction()

# Takes the system's headers, or else those in `release_folder` of the release.
function(find_headers name debian_package header release_folder)
  find_path(${name}_HEADERS ${header} PATH_SUFFIXES eigen3)
  if(${name}_HEADERS AND NOT CLAUSECUT_FETCH_ALL)
    target_include_directories(clausecut_dependencies SYSTEM INTERFACE ${${name}_HEADERS})
  else()
    fetch_release(${name} ${debian_package})
    target_include_directories(clausecut_dependencies SYSTEM BEFORE INTERFACE ${source}/${release_folder})
  endif()
endfunction()

macro(link_system_library path library)
  target_link_libraries(clausecut_dependencies INTERFACE ${path})
  list(APPEND system_libraries ${path})
  string(APPEND system_link_flags " -l${library}")
endmacro()

# A wheel must need no library of the system. It takes the static one if that can go into a shared module.
function(prefer_static name library symbol)
  find_library(${name}_STATIC lib${library}.a)
  if(NOT ${name}_STATIC OR NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
    return()
  endif()
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_LIBRARIES ${${name}_STATIC})
  set(CMAKE_REQUIRED_LINK_OPTIONS -shared ${module_link_options})
  set(CMAKE_REQUIRED_FLAGS -fPIC)
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)  # It would mean -fPIE here.
  check_cxx_source_compiles("#include \"${stream_wrappers}\"
                             extern \"C\" int ${symbol}();
                             int main() { return ${symbol}(); }" ${name}_STATIC_SUITS_MODULE)
  if(${name}_STATIC_SUITS_MODULE)
    set(found ${${name}_STATIC} PARENT_SCOPE)
  endif()
endfunction()

# Takes the system's library, or else sets `source` to the folder of the release.
macro(find_compressor name debian_package header library symbol)
  find_path(${name}_HEADERS ${header})
  find_library(${name}_LIBRARY ${library})
  set(source)
  if(CLAUSECUT_FETCH_ALL OR NOT ${name}_HEADERS OR NOT ${name}_LIBRARY)
    enable_language(C)
    fetch_release(${name} ${debian_package})
  else()
    set(found ${${name}_LIBRARY})
    if(SKBUILD)
      prefer_static(${name} ${library} ${symbol})
    endif()
    target_include_directories(clausecut_dependencies SYSTEM INTERFACE ${${name}_HEADERS})
    link_system_library(${found} ${library})
  endif()
endmacro()

macro(take_objects target headers)
  set_target_properties(${target} PROPERTIES UNITY_BUILD OFF C_VISIBILITY_PRESET hidden EXPORT_COMPILE_COMMANDS OFF)
  target_compile_options(${target} PRIVATE -w)
  target_include_directories(clausecut_dependencies SYSTEM BEFORE INTERFACE ${headers})
  list(APPEND fetched_objects $<TARGET_OBJECTS:${target}>)
endmacro()

# Compiles those C files of `folder` that match the patterns.
macro(compile_release target folder)
  set(patterns ${ARGN})
  list(TRANSFORM patterns PREPEND ${folder}/)
  file(GLOB files ${patterns})
  add_library(${target} OBJECT ${files})
  take_objects(${target} ${folder})
endmacro()

# How the Python module is linked on Linux.
set(stream_wrappers ${PROJECT_SOURCE_DIR}/src/python/streams.cpp)
set(module_link_options LINKER:--exclude-libs,ALL LINKER:--wrap=stdin,--wrap=stdout,--wrap=stderr)

# fmt can do without its library, but then compiles more slowly.
find_headers(fmt libfmt-dev fmt/format.h include)
find_library(fmt_LIBRARY fmt)
if(fmt_HEADERS AND fmt_LIBRARY AND NOT CLAUSECUT_FETCH_ALL AND NOT SKBUILD)
  link_system_library(${fmt_LIBRARY} fmt)
else()
  target_compile_definitions(clausecut_dependencies INTERFACE FMT_HEADER_ONLY)
endif()

# Of these, only the headers are used.
find_headers(hwy libhwy-dev hwy/highway.h .)
find_headers(Eigen3 libeigen3-dev Eigen/Core .)
find_headers(CLI11 libcli11-dev CLI/CLI.hpp include)
find_headers(Boost libboost-dev boost/multiprecision/cpp_int.hpp .)
find_headers(RapidJSON rapidjson-dev rapidjson/writer.h include)

# libarchive, with the four libraries that its filters call. Its shared form loads a dozen more, which slows the start
# of every run, so the static one is taken where it needs just these.
find_path(LibArchive_HEADERS archive.h)
find_library(LibArchive_LIBRARY archive)
find_library(LibArchive_STATIC libarchive.a)
if(LibArchive_HEADERS AND LibArchive_LIBRARY AND NOT CLAUSECUT_FETCH_ALL)
  set(CMAKE_REQUIRED_QUIET ON)
  set(CMAKE_REQUIRED_INCLUDES ${LibArchive_HEADERS})
  set(CMAKE_REQUIRED_LIBRARIES ${LibArchive_STATIC} z bz2 lzma zstd)
  if(LibArchive_STATIC)
    check_cxx_source_compiles("#include <archive.h>
                               int main() { return archive_read_support_format_raw(archive_read_new()) +
                                                   archive_write_set_format_raw(archive_write_new()); }"
                              LibArchive_STATIC_SUITS)
  endif()
  unset(CMAKE_REQUIRED_LIBRARIES)
  set(found ${LibArchive_LIBRARY})
  if(LibArchive_STATIC_SUITS)
    set(found ${LibArchive_STATIC})
  endif()
  target_include_directories(clausecut_dependencies SYSTEM INTERFACE ${LibArchive_HEADERS})
  link_system_library(${found} archive)
else()
  enable_language(C)
  fetch_release(LibArchive libarchive-dev)
  # It must find nothing by itself, as the four may be fetched too. The definitions tell it of them.
  foreach(part IN ITEMS ACL BZip2 CAT CNG CPIO EXPAT ICONV INSTALL LIBB2 LIBXML2 LZ4 LZMA LZO MBEDTLS NETTLE OPENSSL
                        PCRE2POSIX PCREPOSIX TAR TEST UNZIP WERROR XATTR ZLIB ZSTD)
    set(ENABLE_${part} OFF CACHE BOOL "")
  endforeach()
  set(BUILD_SHARED_LIBS OFF)
  add_subdirectory(${source} ${PROJECT_BINARY_DIR}/libarchive EXCLUDE_FROM_ALL)
  take_objects(archive_static ${source}/libarchive)
  target_compile_definitions(archive_static PRIVATE HAVE_ZLIB_H=1 HAVE_LIBZ=1 HAVE_BZLIB_H=1 HAVE_LIBBZ2=1 HAVE_LZMA_H=1
                             HAVE_LIBLZMA=1 HAVE_ZSTD_H=1 HAVE_LIBZSTD=1 HAVE_LIBZSTD_COMPRESSOR=1 HAVE_ZSTD_compressStream=1)
  target_include_directories(archive_static SYSTEM PRIVATE
                             $<TARGET_PROPERTY:clausecut_dependencies,INTERFACE_INCLUDE_DIRECTORIES>)
endif()
find_compressor(ZLIB zlib1g-dev zlib.h z inflate)
if(source)
  compile_release(fetched_zlib ${source} adler32.c crc32.c deflate.c inf*.c trees.c zutil.c)
endif()
find_compressor(BZip2 libbz2-dev bzlib.h bz2 BZ2_bzDecompress)
if(source)
  compile_release(fetched_bzip2 ${source} blocksort.c bzlib.c *compress.c crctable.c huffman.c randtable.c)
endif()
find_compressor(zstd libzstd-dev zstd.h zstd ZSTD_decompressStream)
if(source)
  compile_release(fetched_zstd ${source}/lib common/*.c compress/*.c decompress/*.c)
  target_compile_definitions(fetched_zstd PRIVATE ZSTD_DISABLE_ASM)
endif()
find_compressor(LibLZMA liblzma-dev lzma.h lzma lzma_stream_decoder)
if(source)
  set(XZ_NLS OFF CACHE BOOL "")
  set(XZ_THREADS no CACHE STRING "")
  add_subdirectory(${source} ${PROJECT_BINARY_DIR}/xz EXCLUDE_FROM_ALL)
  take_objects(liblzma ${source}/src/liblzma/api)
endif()

find_package(Threads REQUIRED)
target_link_libraries(clausecut_dependencies INTERFACE Threads::Threads)
