/*
 * libideaasip: the IDEA cipher on an emulated 16-bit MIPS-core processor. Start with core.h.
 *
 * IDEA is a legacy cipher with a 64-bit block and weak keys, and none of these modes authenticates
 * the data. It is here for existing data and for study.
 */
#ifndef IDEAASIP_IDEAASIP_H
#define IDEAASIP_IDEAASIP_H

#include <ideaasip/analysis.h>
#include <ideaasip/asm.h>
#include <ideaasip/bus.h>
#include <ideaasip/cipher.h>
#include <ideaasip/core.h>
#include <ideaasip/cpu.h>
#include <ideaasip/firmware.h>
#include <ideaasip/model.h>
#include <ideaasip/selftest.h>
#include <ideaasip/status.h>
#include <ideaasip/stream.h>
#include <ideaasip/text.h>
#include <ideaasip/translate.h>

#endif
