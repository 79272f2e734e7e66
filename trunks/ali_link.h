/* The ALI data links between a PSAP and its pair of hosts (BellSouth 2005 2.2, issue D 3.2).
 * No clock and no sockets: the owner passes in bytes and the time, so a server, a client and the
 * model in a run all frame alike. */
#pragma once

#include <glib.h>

#include "base/ali_record.h"
#include "base/tn.h"

enum { ALI_LINKS = 2, ALI_NPDS = 4, ALI_LONGEST_TEXT = 320 };
enum { ALI_STX = 0x02, ALI_ETX = 0x03, ALI_ACK = 0x06, ALI_NAK = 0x15 };
enum {
    ALI_ONE_PATH = '1',
    ALI_BOTH_PATHS = '2',
    ALI_BROADCAST = '3',
    ALI_GOING_DOWN = '5',
    ALI_NOT_FOUND = '9'
};

/* Assumed: how long a host waits for a request's twin on the other link before it answers. */
enum { ALI_TWIN_WAIT = 50 };

/* Thirteen digits and a CR if `number` is an NPD and seven digits, fifteen if it has an NPA. */
Label ali_request(Tn number, unsigned position, unsigned trunk);

typedef struct {
    bool up, alarmed;
    Msec heard;
    Label received;
    size_t length;
} AliLink;

/* A request that has come on one link, and whose twin may yet come on the other. */
typedef struct {
    Label text;
    int link;
    WallTime time;
    bool answered;
} AliRequest;

enum { ALI_MOST_PENDING = 32 };

typedef struct AliHost AliHost;
struct AliHost {
    void (*write)(AliHost *host, int link, const char *bytes, size_t length);
    bool (*find)(AliHost *host, Tn tn, AliRecord *record);
    void (*alarm)(AliHost *host, int link, const char *what); /* may be NULL */
    Npa npas[ALI_NPDS];
    bool issue_d, xy;
    /* The rest starts as zeros. */
    AliLink links[ALI_LINKS];
    AliRequest pending[ALI_MOST_PENDING]; /* oldest first */
    unsigned pending_count;
    int last_reply_link;
};

void ali_host_set_link(AliHost *host, int link, bool up, WallTime now);
/* The bytes may come in any pieces. */
void ali_host_receive(AliHost *host, int link, const char *bytes, size_t length, WallTime now);
/* Sends a reply whose twin has not come, and raises the alarm on a silent link. Call it often. */
void ali_host_poll(AliHost *host, WallTime now);
/* Issue D's types 3 and 5, on every link that is up. */
void ali_host_broadcast(AliHost *host, char type, const char *text);

typedef enum { HEARD_NOTHING, HEARD_ACK, HEARD_NAK, HEARD_MESSAGE } AliHeard;

/* The PSAP's end of one link. Start it as all zeros. */
typedef struct {
    bool inside;
    size_t length;
    char message[3 + ALI_LONGEST_TEXT + 1]; /* the type, two digits of position, and the text */
} AliReader;

AliHeard ali_read(AliReader *reader, char byte);
/* The message's text as lines for a screen. */
GStrv ali_screen(const AliReader *reader);
