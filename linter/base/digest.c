#include "base/digest.h"

#include <sodium/core.h>

void hasher_start(Hasher *hasher) {
    /* This picks the fastest code for the processor. Should it fail, the plain code still works. */
    int is_ready = sodium_init();
    (void)is_ready;
    crypto_generichash_init(hasher, NULL, 0, sizeof(Digest));
}

void hasher_add(Hasher *hasher, Span part) {
    crypto_generichash_update(hasher, (const unsigned char *)&part.length, sizeof part.length);
    crypto_generichash_update(hasher, (const unsigned char *)part.start, part.length);
}

Digest hasher_finish(Hasher *hasher) {
    Digest digest;
    crypto_generichash_final(hasher, digest.bytes, sizeof digest.bytes);
    return digest;
}
