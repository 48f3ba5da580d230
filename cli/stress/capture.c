#include "cli/stress/capture.h"

#include <string.h>

#include "cli/stress/crash_reports.h"

static void drop(struct capture *capture, char *from, size_t size)
{
    capture->size -= size;
    memmove(from, from + size, capture->size - (size_t)(from - capture->text) + 1);
}

static void make_room(struct capture *capture)
{
    const char *report = find_crash_report(capture->text);

    capture->is_closed = report == capture->text;
    drop(capture, capture->text, report ? (size_t)(report - capture->text) : CAPTURE_SIZE / 2);
}

void capture_add(struct capture *capture, const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        if (capture->size == CAPTURE_SIZE && !capture->is_closed)
            make_room(capture);
        if (capture->is_closed)
            return;
        capture->text[capture->size++] = (char)(bytes[i] ? bytes[i] : '?');
        capture->text[capture->size] = '\0';
    }
}

void capture_hide_path(struct capture *capture, const char *path)
{
    for (char *at = capture->text; (at = strstr(at, path)) != NULL;) {
        *at++ = '@';
        *at++ = '@';
        drop(capture, at, strlen(path) - 2);
    }
}
