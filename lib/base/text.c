/* A string that grows by doubling. */
#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <ideaasip/text.h>

static bool make_room(struct text *text, size_t more)
{
    size_t needed = text->length + more + 1;
    if (!text->failed && needed > text->capacity) {
        char *chars = realloc(text->chars, 2 * needed);
        if (chars == NULL) {
            text->failed = true;
        } else {
            text->chars = chars;
            text->capacity = 2 * needed;
        }
    }
    return !text->failed;
}

void asip_text_append(struct text *text, const char *chars, size_t length)
{
    if (make_room(text, length)) {
        memcpy(text->chars + text->length, chars, length);
        text->length += length;
        text->chars[text->length] = '\0';
    }
}

void asip_text_format(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    text->failed |= length < 0;
    if (make_room(text, (size_t)length)) {
        va_start(arguments, format);
        vsnprintf(text->chars + text->length, (size_t)length + 1, format, arguments);
        va_end(arguments);
        text->length += (size_t)length;
    }
}

void asip_text_c_bytes(struct text *text, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        asip_text_format(text, "%s0x%02x,", i % 16 == 0 ? "\n    " : " ", bytes[i]);
    }
    asip_text_append(text, "\n", 1);
}

idea_status asip_text_finish(struct text *text, char **chars)
{
    asip_text_append(text, "", 0);
    if (text->failed) {
        free(text->chars);
        text->chars = NULL;
    }
    *chars = text->chars;
    *text = (struct text){0};
    return *chars == NULL ? IDEA_ERR_NO_MEMORY : IDEA_OK;
}

void idea_text_free(char *text)
{
    free(text);
}
