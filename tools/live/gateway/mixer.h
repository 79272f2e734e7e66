/* Gives each real telephone what it would hear through the switch.
 *
 * The mixer keeps no connections of its own. For each frame it asks the tandems which ports have a
 * talking path to which, and follows those paths over links. So a caller who is split off during a
 * transfer hears nothing, and a three-way call is one only while the switch says so. Simulated
 * people are silent. */
#pragma once

#include "tandem/tandem.h"
#include "tools/live/media/stream.h"

typedef struct Mixer Mixer;

Mixer *mixer_new(void);
void mixer_free(Mixer *mixer);

/* The telephone with this stream is at the far end of the port, until mixer_part. */
void mixer_join(Mixer *mixer, const Port *port, Stream *stream);
/* Does nothing unless that stream is the port's. */
void mixer_part(Mixer *mixer, const Port *port, const Stream *stream);

/* Takes one frame from each telephone, and sends one to each. */
void mixer_run_frame(Mixer *mixer);
/* Sends a key that was pressed at this port to the telephones that hear it. */
void mixer_pass_key(const Mixer *mixer, const Port *port, char key);

/* The tone that is heard at the far end of a port: from its tandem, from another tandem, or from
 * the equipment of a PSAP that is ringing. */
Tone mixer_tone_heard(const Port *port);
