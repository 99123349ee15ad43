/* Marks the symbols that the shared library exports, and gives them C linkage in C++. */
#ifndef IDEAASIP_EXPORT_H
#define IDEAASIP_EXPORT_H

#ifdef __cplusplus
#define IDEA_LINKAGE extern "C"
#else
#define IDEA_LINKAGE extern
#endif

#ifdef __GNUC__
#define IDEA_API IDEA_LINKAGE __attribute__((visibility("default")))
#else
#define IDEA_API IDEA_LINKAGE
#endif

#endif
