/* A camera's response: the light that each code stands for.  */
#pragma once

#include "image/span.h"

#include "base/maths.h"

#define LAT_KNOTS 256

/* Sixteen entries between 8-bit codes, which fall on entries exactly.  */
#define LAT_CODE_TABLE (16 * 255 + 1)

typedef struct
{
  gfloat knots[3][LAT_KNOTS]; /* never falling, and 1 at the top */
  gfloat table[3][LAT_CODE_TABLE];
  gfloat black;   /* the highest green code that stands for no light */
  gboolean alike; /* all channels are equal, so one table can serve for three */
} LatResponse;

/* Sets every channel from one CURVE of LAT_KNOTS, which is made monotonic and scaled to run from 0
 * to 1.  Each channel's curve starts at its BLACK code, or at 0 if BLACK is NULL.  */
void lat_response_set (LatResponse *response, const gdouble *curve, const gfloat *black);

/* Gives RESPONSE the curve that OTHER has for CHANNEL.  White stays white.  */
void lat_response_take_channel (LatResponse *response, const LatResponse *other, gint channel);

/* These fill CURVE, of LAT_KNOTS.  */
void lat_curve_srgb (gdouble *curve);

/* Light is the code to the power GAMMA, after the sRGB curve has been undone if DECODED.  */
void lat_curve_gamma (gdouble *curve, gdouble gamma, gboolean decoded);

LAT_INLINE gfloat
lat_response_light (const LatResponse *response, gint channel, gfloat code)
{
  return lat_lookup (response->table[channel], LAT_CODE_TABLE, code * (LAT_CODE_TABLE - 1));
}

/* The derivative of the green channel's light by the code.  */
gfloat lat_response_slope (const LatResponse *response, gfloat code);

/* The text format is in docs/files.md.  NAME is for messages.  */
gboolean lat_response_parse (LatResponse *response, const gchar *text, const gchar *name,
                             GError **error);
gboolean lat_response_load (LatResponse *response, const gchar *path, GError **error);
gboolean lat_response_save (const LatResponse *response, const gchar *path, GError **error);

/* Sets LIGHT to what COUNT CODES of CHANNEL stand for, each by the nearest entry.  COUNT is at most
 * a span.  */
LAT_INLINE void
lat_response_read (const LatResponse *response, gint channel, const gfloat *codes, gfloat *light,
                   gint count)
{
  gint entries[LAT_SPAN];

  for (gint i = 0; i < count; i++)
    entries[i] = (gint) (codes[i] * (LAT_CODE_TABLE - 1) + 0.5f);
  lat_gather (response->table[response->alike ? 1 : channel], entries, light, count);
}
