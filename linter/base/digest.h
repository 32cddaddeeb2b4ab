/* BLAKE2b digests, which name content in the cache. */
#pragma once

#include "base/text.h"

#include <sodium/crypto_generichash.h>

typedef struct {
    unsigned char bytes[crypto_generichash_BYTES];
} Digest;

typedef crypto_generichash_state Hasher;

void hasher_start(Hasher *hasher);

/* Parts keep their bounds: "ab", "c" differs from "a", "bc". */
void hasher_add(Hasher *hasher, Span part);
Digest hasher_finish(Hasher *hasher);

static inline Span digest_span(const Digest *digest) {
    return (Span){(const char *)digest->bytes, sizeof digest->bytes};
}
