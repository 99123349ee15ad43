/* The CRC-32 of zlib and Ethernet. It finds damage, not tampering. */
#ifndef ASIP_BASE_CRC32_H
#define ASIP_BASE_CRC32_H

#include <stddef.h>
#include <stdint.h>

/* Continues `crc`, which is 0 for no bytes. It indexes no table, so the bytes may be secret. */
uint32_t asip_crc32(uint32_t crc, const uint8_t *bytes, size_t size);

#endif
