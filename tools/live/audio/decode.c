/* `audio decode`: prints each string and tone of a recording as it is found. */
#include <math.h>

#include "base/byte_source.h"
#include "base/json.h"
#include "tools/live/audio/commands.h"
#include "tools/live/audio/meaning.h"
#include "tools/live/audio/scan.h"

typedef struct {
    const Recording *recording;
    JsonWriter json;
    uint64_t count;
} Printer;

static double to_seconds(double milliseconds)
{
    return round(milliseconds) / SECOND;
}

static void write_sentences(JsonWriter *json, const char *key, const GPtrArray *sentences)
{
    json_begin_array(json, key);
    for (guint i = 0; i < sentences->len; i++)
        json_text(json, NULL, sentences->pdata[i]);
    json_end_array(json);
}

static void write_finding(const Finding *finding, void *context)
{
    Printer *printer = context;
    JsonWriter *json = &printer->json;
    g_autofree char *digits = finding_digits(finding);
    g_autoptr(GPtrArray) meaning = meaning_of(&finding->signal);
    json_begin_object(json, NULL);
    json_real(json, "at", to_seconds(finding->from));
    json_text(json, "kind", finding_kind(finding));
    json_text(json, "digits", digits);
    json_real(json, "end", to_seconds(finding->to));
    json_begin_array(json, "channels");
    for (unsigned channel = 0; channel < MOST_CHANNELS; channel++) {
        if (finding->channels & BIT(channel))
            json_whole(json, NULL, channel + 1);
    }
    json_end_array(json);
    json_flag(json, "doubtful", finding->doubts->len > 0);
    write_sentences(json, "doubts", finding->doubts);
    write_sentences(json, "meaning", meaning);
    write_sentences(json, "timing", finding->timing);
    json_end_object(json);
}

static void write_json(Recording *recording)
{
    Printer printer = {.recording = recording, .json = {.stream = stdout}};
    JsonWriter *json = &printer.json;
    json_begin_object(json, NULL);
    json_real(json, "seconds", to_seconds(recording_seconds(recording) * SECOND));
    json_whole(json, "rate", recording_rate(recording));
    json_whole(json, "channels", recording_channels(recording));
    json_begin_array(json, "signals");
    scan_recording(recording, write_finding, &printer);
    json_end_array(json);
    json_end_object(json);
}

static void print_sentences(const char *heading, const GPtrArray *sentences)
{
    for (guint i = 0; i < sentences->len; i++)
        printf("%22s%s%s\n", "", heading, (const char *)sentences->pdata[i]);
}

static void print_channels(BitSet channels)
{
    const char *before = "  on channel ";
    for (unsigned channel = 0; channel < MOST_CHANNELS; channel++) {
        if (channels & BIT(channel)) {
            printf("%s%u", before, channel + 1);
            before = " and ";
        }
    }
}

static void print_finding(const Finding *finding, void *context)
{
    Printer *printer = context;
    if (printer->count == 0)
        printf("%9s %9s  %s\n", "From", "To", "Signal");
    printer->count++;
    g_autofree char *digits = finding_digits(finding);
    g_autoptr(GPtrArray) meaning = meaning_of(&finding->signal);
    const bool is_doubtful = finding->doubts->len > 0;
    printf("%9.3f %9.3f  %s%s%s", to_seconds(finding->from), to_seconds(finding->to),
           finding_kind(finding), *digits ? " " : "", digits);
    if (recording_channels(printer->recording) > 1)
        print_channels(finding->channels);
    puts(is_doubtful ? "  (doubtful)" : "");
    print_sentences("Doubt: ", finding->doubts);
    print_sentences(is_doubtful ? "If it was read right: " : "", meaning);
    print_sentences("Timing: ", finding->timing);
}

static void print_text(Recording *recording)
{
    Printer printer = {.recording = recording};
    scan_recording(recording, print_finding, &printer);
    if (printer.count == 0)
        printf(
            "Found no MF, keys or tones in %.1f s of sound. Louder speech or noise can hide them, "
            "and so can a wrong speed.\n",
            recording_seconds(recording));
}

ExitStatus audio_decode(const Invocation *invocation)
{
    enum { FORMAT_TEXT, FORMAT_JSON };
    int format = FORMAT_TEXT;
    if (!option_choice(invocation, "format", (const char *const[]){"text", "json", NULL}, &format))
        return EXIT_BAD_INPUT;
    const char *path = command_arguments(invocation)[0];
    g_autoptr(Problems) warnings = problems_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(Recording) recording = recording_open(path, warnings, &error);
    if (!recording) {
        g_prefix_error(&error, "%s: ", byte_source_name(path));
        return command_report_error(error);
    }
    if (format == FORMAT_JSON)
        write_json(recording);
    else
        print_text(recording);
    fflush(stdout);
    problems_print(warnings, stderr);
    return EXIT_DONE;
}
