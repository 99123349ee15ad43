/* The backend over straight-line kernels: those of the lanes, compiled and native engines. */
#ifndef ASIP_BACKEND_KERNELS_H
#define ASIP_BACKEND_KERNELS_H

#include "backend/backend.h"
#include "trace/trace.h"

idea_status asip_native_backend_open(struct backend **backend, idea_path path);

/* Takes the trace over, even on an error. Without a translation, the engine is lanes. */
idea_status asip_traced_backend_open(struct backend **backend, idea_path path, struct trace *trace,
                                     size_t batch_blocks, const idea_translation *translation);

#endif
