#include "base/error.h"
#include "tools/planner/attachment.h"

Attachment *attach_database(const RunContext *context, const char *path, GError **error)
{
    (void)context;
    fail_input(error, "this build cannot write '%s' with --db", path);
    return NULL;
}
