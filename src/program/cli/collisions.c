#include "program/cli/collisions.h"

#include <sys/stat.h>
#include <unistd.h>

#include "program/cli/option_table.h"
#include "program/support/paths.h"

/* A file's inode, or for one still to be made, its folder's inode and its name there. */
struct identity {
    const char *path; /* NULL if there is no such output, or no folder for it */
    struct stat status;
    char *new_name;
};

static struct identity identify_output(const char *path, struct diagnostics *diagnostics)
{
    struct identity identity = {.path = path};
    if (!path)
        return identity;
    int descriptor = named_descriptor(path);
    if ((descriptor >= 0 ? fstat(descriptor, &identity.status) : stat(path, &identity.status)) == 0)
        return identity;
    char *final = follow_links(path);
    char *folder = final ? formatted("%.*s.", folder_length(final), final) : NULL;
    identity.new_name = folder ? strdup(final + folder_length(final)) : NULL;
    if (!require_memory(diagnostics, identity.new_name != NULL) ||
        stat(folder, &identity.status) != 0)
        identity.path = NULL;
    free(folder);
    free(final);
    return identity;
}

static bool same_inode(const struct stat *one, const struct stat *other)
{
    return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

static bool same_output(const struct identity *one, const struct identity *other)
{
    if (!one->path || !other->path || !same_inode(&one->status, &other->status))
        return false;
    if (one->new_name || other->new_name)
        return one->new_name && other->new_name && strcmp(one->new_name, other->new_name) == 0;
    /* Terminals, /dev/null and the pipe of "2>&1" may be shared. */
    return S_ISREG(one->status.st_mode) ||
           (is_standard_stream(one->path) && is_standard_stream(other->path));
}

static bool is_file_of(const char *input, const struct identity *output)
{
    struct stat status;
    return input_status(input, &status) && same_inode(&status, &output->status);
}

static bool is_index_of(const char *input, const struct identity *output,
                        struct diagnostics *diagnostics)
{
    static const struct {
        const char *suffix;
        char *(*name)(const char *path, const char *suffix);
    } indexes[] = {{".fai", local_path},
                   {".gzi", local_path},
                   {".tbi", local_path},
                   {".csi", local_path},
                   {".bai", local_path},
                   {".crai", local_path},
                   {".csi", local_path_with_extension},
                   {".bai", local_path_with_extension},
                   {".crai", local_path_with_extension}};
    bool is_so = false;
    for (size_t i = 0; i < COUNT_OF(indexes) && !is_so && !is_standard_stream(input); i++) {
        char *name = indexes[i].name(input, indexes[i].suffix);
        is_so = require_memory(diagnostics, name != NULL) && is_file_of(name, output);
        free(name);
    }
    return is_so;
}

static void check_inputs(const string_list *inputs, const struct identity *output,
                         struct diagnostics *diagnostics)
{
    for (size_t i = 0; i < inputs->count && output->path && S_ISREG(output->status.st_mode); i++) {
        const bool is_input = is_file_of(inputs->items[i], output);
        if (is_input || is_index_of(inputs->items[i], output, diagnostics))
            fail_usage(diagnostics,
                       "%.4096s: the output is also an input%s, which would be lost; write to "
                       "another file",
                       name_of_output(output->path), is_input ? "" : "'s index");
    }
}

static bool has_standard_input(const string_list *paths)
{
    for (size_t i = 0; i < paths->count; i++)
        if (is_standard_stream(paths->items[i]))
            return true;
    return false;
}

bool check_collisions(const struct invocation *invocation, struct diagnostics *diagnostics)
{
    const struct request *request = &invocation->request;
    if (has_standard_input(&request->files) && has_standard_input(&request->region_files))
        return fail_usage(diagnostics,
                          "the regions and the sequences cannot both come from standard input");

    const char *library = request->library.path;
    const string_list libraries = {&library, library != NULL};
    if (has_standard_input(&libraries) &&
        (has_standard_input(&request->files) || has_standard_input(&request->region_files)))
        return fail_usage(diagnostics,
                          "the library and another input cannot both come from standard input");
    bool indexes = has_option(invocation, OPTION_INDEX);
    char *tbi = indexes ? formatted("%s.tbi", invocation->output) : NULL;
    char *csi = indexes ? formatted("%s.csi", invocation->output) : NULL;
    require_memory(diagnostics, !indexes || (tbi && csi));
    const char *paths[] = {invocation->output,  tbi, csi, invocation->stats, invocation->report,
                           invocation->families};
    struct identity outputs[COUNT_OF(paths)];
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        outputs[i] = identify_output(paths[i], diagnostics);
        check_inputs(&request->files, &outputs[i], diagnostics);
        check_inputs(&request->region_files, &outputs[i], diagnostics);
        check_inputs(&libraries, &outputs[i], diagnostics);
        const char *reference = invocation->reference;
        check_inputs(&(string_list){&reference, reference != NULL}, &outputs[i], diagnostics);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (paths[i] && same_output(&outputs[earlier], &outputs[i]))
                fail_usage(diagnostics,
                           "%.4096s: two outputs would go there; give each its own file",
                           name_of_output(paths[i]));
    }
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        free(outputs[i].new_name);
    free(tbi);
    free(csi);
    return !diagnostics->failed;
}
