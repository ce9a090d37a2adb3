/* A scene and a camera, both made of arithmetic: for the quickstart, the tests and the benchmark.
 */
#pragma once

#include "formats/frame.h"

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
