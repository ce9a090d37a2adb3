/* A synthetic scene and camera, for the quickstart, the tests and the benchmark.  */
#pragma once

#include "frame/frame.h"

/* A sunset over hills and a lake, seen from a dim room: about 14 stops, with a log-average near
 * middle grey.  Another SEED is another landscape.  */
LatPicture *lat_studio_scene (gint width, gint height, guint seed);

typedef struct
{
  gdouble stops;                          /* 0 takes the scene as it is */
  gdouble contrast;                       /* of an S-curve on top of sRGB; 0 for none */
  gdouble gamma;                          /* in place of sRGB; 0 for none */
  gdouble shift_x, shift_y, turn_degrees; /* where the scene's centre goes, and how it turns */
  gdouble noise;                          /* 1 is a typical sensor's */
  guint seed;
  LatDepth depth;
} LatShutter;

/* The frame's tags say 1/64 s at 0 stops, f/8 and ISO 100.  */
LatFrame *lat_studio_shoot (const LatPicture *scene, const LatShutter *shutter);

/* Writes a JPEG, PNG or TIFF, by PATH's extension, with the frame's tags.  */
gboolean lat_studio_save (const LatFrame *frame, const gchar *path, GError **error);

/* A tag of a TIFF directory.  Rationals are pairs of 32-bit numbers, and COUNT counts the pairs. */
typedef struct
{
  guint16 id, type;
  guint32 count;
  gconstpointer values;
} LatStudioTag;

/* studio-dng.c: writes FRAME, which lies on the sRGB curve, as a sensor with an RGGB mosaic would
 * have recorded it.  TAGS, which may be NULL, end with an ID of 0, and outrank the usual ones.  If
 * they ask for 32 bits, the samples are floats.  */
gboolean lat_studio_save_dng (const LatFrame *frame, const gchar *path, const LatStudioTag *tags,
                              GError **error);
