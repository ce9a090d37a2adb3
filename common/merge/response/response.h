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
  gboolean alike; /* in all channels, so that one table in the cache serves for three */
} LatResponse;

/* Sets every channel from one CURVE of LAT_KNOTS, made to rise from 0 to 1, which starts at that
 * channel's BLACK code.  BLACK may be NULL.  */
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

/* Of the green channel, in light a code of 1.  */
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
