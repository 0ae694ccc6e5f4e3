// As much of POSIX's iconv as GDAL and FreeXL use, on Windows' own code pages. Debian has none for MinGW.
#pragma once

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct Conversion* iconv_t;

iconv_t iconv_open(const char* to, const char* from);

/// Converts all of the text or, where there is too little room, none of it.
size_t iconv(iconv_t conversion, char** text, size_t* size, char** converted, size_t* room);

int iconv_close(iconv_t conversion);

#ifdef __cplusplus
}
#endif
