/* libsndfile decodes the samples, and SpeexDSP changes their rate. */
#include "tools/live/audio/recording.h"

#include <math.h>
#include <sndfile.h>
#include <speex/speex_resampler.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/byte_source.h"
#include "base/error.h"

enum { PIECE = 4096 }; /* frames read at one time */
enum { LOWEST_RATE = 4000, HIGHEST_RATE = 384000 };
/* At the lowest rate a piece doubles in length. */
enum { LONGEST_RESAMPLED = PIECE * AUDIO_RATE / LOWEST_RATE + 16 };
/* From 0 to 10. Our highest tone is 1,700 Hz, so a short and quick filter is enough. */
enum { RESAMPLER_QUALITY = 1 };
/* Some programs fill a float file with 32-bit integers. Anything larger is not sound. */
#define LARGEST_SAMPLE 0x1p32F

struct Recording {
    const char *name;
    Problems *warnings;
    SNDFILE *file;
    SF_INFO info;
    SpeexResamplerState *resampler; /* NULL if the file is at AUDIO_RATE */
    float *frames;                  /* the piece, with its channels interleaved */
    size_t frame_count;
    sf_count_t frames_read;
    bool ended, has_bad_samples;
    float channel[PIECE], resampled[LONGEST_RESAMPLED];
};

/* libsndfile reads many other formats, but each would be one more parser open to any file. */
static bool check_is_wav(ByteSource *source, GError **error)
{
    enum { FORM_AT = 8, NAME_SIZE = 4 };
    const GString *start = byte_source_peek(source, FORM_AT + NAME_SIZE, error);
    if (!start)
        return false;
    if (start->len == 0)
        return fail_input(error, "found an empty file; expected a WAV file");
    const bool is_riff = g_str_has_prefix(start->str, "RIFF") ||
                         g_str_has_prefix(start->str, "RIFX") ||
                         g_str_has_prefix(start->str, "RF64");
    if (!is_riff || start->len < FORM_AT + NAME_SIZE ||
        memcmp(start->str + FORM_AT, "WAVE", NAME_SIZE) != 0)
        return fail_input(error, "found no WAV header; expected a WAV file, to which sox or an "
                                 "audio editor can convert other sound");
    return true;
}

static bool copy_to(int fd, ByteSource *source, GError **error)
{
    for (;;) {
        char bytes[16384];
        const ssize_t size = byte_source_read(source, bytes, sizeof bytes, error);
        if (size <= 0)
            return size == 0;
        if (!temporary_file_write(fd, bytes, (size_t)size, error))
            return false;
    }
}

/* A descriptor in which libsndfile can seek, or -1. A pipe is copied to a temporary file. */
static int open_seekable(const char *path, GError **error)
{
    g_autoptr(ByteSource) source = byte_source_open(path, error);
    if (!source || !check_is_wav(source, error))
        return -1;
    int fd = -1;
    if (byte_source_size(source) >= 0) {
        fd = source->fd;
        source->fd = -1;
    } else {
        fd = temporary_file_open(error);
        if (fd >= 0 && !copy_to(fd, source, error)) {
            close(fd);
            return -1;
        }
    }
    if (fd >= 0)
        lseek(fd, 0, SEEK_SET);
    return fd;
}

static bool check_format(const SF_INFO *info, GError **error)
{
    if (info->samplerate < LOWEST_RATE || info->samplerate > HIGHEST_RATE)
        return fail_input(error, "found %d samples a second; expected 4,000 to 384,000",
                          info->samplerate);
    if (info->channels > MOST_CHANNELS)
        return fail_input(error, "found %d channels; the limit is %d", info->channels,
                          MOST_CHANNELS);
    if (info->frames <= 0)
        return fail_input(error, "found a WAV header that counts no samples; the recording is "
                                 "empty, or was not closed properly");
    return true;
}

/* libsndfile reads what there is of a short file, and mentions the loss only in its log. */
static void warn_if_cut_short(const Recording *recording)
{
    char log[8192] = "";
    sf_command(recording->file, SFC_GET_LOG_INFO, log, sizeof log);
    if (g_regex_match_simple("^data *: [0-9]+ \\(should be", log, G_REGEX_MULTILINE | G_REGEX_RAW,
                             0))
        problems_warn(recording->warnings, (Place){.file = recording->name},
                      "the sound ends at %.3f s, but the header promises more; the file may have "
                      "been cut short",
                      recording_seconds(recording));
}

typedef struct {
    char name[4];
    uint32_t size; /* little-endian */
} ChunkHeader;

static bool read_chunk_header(int fd, off_t at, ChunkHeader *header)
{
    if (pread(fd, header, sizeof *header, at) != sizeof *header)
        return false;
    for (size_t i = 0; i < sizeof header->name; i++) {
        if (!g_ascii_isprint(header->name[i]))
            return false;
    }
    return true;
}

static bool is_named(const ChunkHeader *header, const char *name)
{
    return memcmp(header->name, name, sizeof header->name) == 0;
}

/* The bytes after the samples that are in no chunk of the file. */
static off_t count_stray_bytes(int fd)
{
    enum { FIRST_CHUNK = 12 };
    struct stat status;
    ChunkHeader header;
    if (fstat(fd, &status) != 0 || !read_chunk_header(fd, 0, &header) || !is_named(&header, "RIFF"))
        return 0;
    bool is_past_samples = false;
    off_t at = FIRST_CHUNK;
    while (read_chunk_header(fd, at, &header)) {
        const off_t size = GUINT32_FROM_LE(header.size);
        const off_t end = at + (off_t)sizeof header + size;
        if (end > status.st_size)
            break;
        if (is_named(&header, "data"))
            is_past_samples = true;
        at = end + size % 2;
    }
    return is_past_samples ? status.st_size - at : 0;
}

/* A recorder that dies leaves an old count in the header. libsndfile stops at that count, and says
 * nothing. */
static void warn_if_more_follows(const Recording *recording, int fd)
{
    enum { LONGEST_TAG = 512 }; /* some programs end a file with a tag or with padding */
    const off_t stray = count_stray_bytes(fd);
    if (stray > LONGEST_TAG)
        problems_warn(recording->warnings, (Place){.file = recording->name},
                      "the header ends the sound at %.3f s, but %" G_GINT64_FORMAT " more bytes "
                      "follow and were not read; `sox --ignore-length` can copy all of it",
                      recording_seconds(recording), (gint64)stray);
}

Recording *recording_open(const char *path, Problems *warnings, GError **error)
{
    const int fd = open_seekable(path, error);
    if (fd < 0)
        return NULL;
    g_autoptr(Recording) recording = g_new0(Recording, 1);
    recording->name = byte_source_name(path);
    recording->warnings = warnings;
    recording->file = sf_open_fd(fd, SFM_READ, &recording->info, SF_TRUE);
    if (!recording->file) {
        fail_input(error, "found a WAV file that is damaged, or has an unknown encoding: %s",
                   sf_strerror(NULL));
        return NULL;
    }
    if (!check_format(&recording->info, error))
        return NULL;
    warn_if_cut_short(recording);
    warn_if_more_follows(recording, fd);
    recording->frames = g_new(float, PIECE *recording_channels(recording));
    if (recording_rate(recording) != AUDIO_RATE) {
        recording->resampler =
            speex_resampler_init(recording_channels(recording), recording_rate(recording),
                                 AUDIO_RATE, RESAMPLER_QUALITY, NULL);
        if (!recording->resampler) {
            fail_system(error, "cannot convert from %u samples a second",
                        recording_rate(recording));
            return NULL;
        }
        /* Otherwise the filter's delay would be added to every time. */
        speex_resampler_skip_zeros(recording->resampler);
    }
    return g_steal_pointer(&recording);
}

void recording_free(Recording *recording)
{
    g_clear_pointer(&recording->resampler, speex_resampler_destroy);
    g_clear_pointer(&recording->file, sf_close);
    g_free(recording->frames);
    g_free(recording);
}

unsigned recording_channels(const Recording *recording)
{
    return (unsigned)recording->info.channels;
}

unsigned recording_rate(const Recording *recording)
{
    return (unsigned)recording->info.samplerate;
}

double recording_seconds(const Recording *recording)
{
    return (double)recording->info.frames / recording->info.samplerate;
}

bool recording_advance(Recording *recording)
{
    if (recording->ended)
        return false;
    const sf_count_t count = sf_readf_float(recording->file, recording->frames, PIECE);
    if (count > 0) {
        recording->frame_count = (size_t)count;
        recording->frames_read += count;
        return true;
    }
    recording->ended = true;
    if (recording->frames_read < recording->info.frames) {
        recording->info.frames = recording->frames_read;
        problems_warn(recording->warnings, (Place){.file = recording->name},
                      "the file cannot be read beyond %.3f s", recording_seconds(recording));
    }
    /* One piece of silence pushes the last samples out of the resampler. */
    recording->frame_count = PIECE;
    memset(recording->frames, 0, sizeof(float) * PIECE * recording_channels(recording));
    return true;
}

static void warn_of_bad_samples(Recording *recording)
{
    if (!recording->has_bad_samples)
        problems_warn(recording->warnings, (Place){.file = recording->name},
                      "found samples that are not numbers, or are far beyond full scale; they are "
                      "read as silence");
    recording->has_bad_samples = true;
}

const float *recording_samples(Recording *recording, unsigned channel, size_t *count)
{
    const unsigned channels = recording_channels(recording);
    for (size_t i = 0; i < recording->frame_count; i++) {
        float sample = recording->frames[i * channels + channel];
        if (isnan(sample) || fabsf(sample) > LARGEST_SAMPLE) {
            warn_of_bad_samples(recording);
            sample = 0;
        }
        recording->channel[i] = sample;
    }
    *count = recording->frame_count;
    if (!recording->resampler)
        return recording->channel;
    spx_uint32_t taken = (spx_uint32_t)recording->frame_count, made = LONGEST_RESAMPLED;
    speex_resampler_process_float(recording->resampler, channel, recording->channel, &taken,
                                  recording->resampled, &made);
    *count = made;
    return recording->resampled;
}
