#include "files/git_blob.h"

#include <nettle/sha1.h>
#include <sodium/crypto_hash_sha256.h>
#include <sodium/utils.h>
#include <stdio.h>

bool git_blob_is(Span content, const char *object) {
    char head[32];
    size_t head_size = (size_t)snprintf(head, sizeof head, "blob %zu", content.length) + 1;
    uint8_t digest[crypto_hash_sha256_BYTES];
    bool is_sha1 = strlen(object) == 2 * (size_t)SHA1_DIGEST_SIZE;
    if (is_sha1) {
        struct sha1_ctx state;
        sha1_init(&state);
        sha1_update(&state, head_size, (const uint8_t *)head);
        sha1_update(&state, content.length, (const uint8_t *)content.start);
        sha1_digest(&state, SHA1_DIGEST_SIZE, digest);
    } else {
        crypto_hash_sha256_state state;
        crypto_hash_sha256_init(&state);
        crypto_hash_sha256_update(&state, (const uint8_t *)head, head_size);
        crypto_hash_sha256_update(&state, (const uint8_t *)content.start, content.length);
        crypto_hash_sha256_final(&state, digest);
    }
    char name[2 * sizeof digest + 1];
    sodium_bin2hex(name, sizeof name, digest, is_sha1 ? SHA1_DIGEST_SIZE : sizeof digest);
    return equal(name, object);
}
