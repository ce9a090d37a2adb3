/* The parts of a DNG file that LibRaw does not handle: crops, opcodes and floating-point samples.
 * See Adobe's Digital Negative Specification 1.6.  */
#pragma once

#include "frame/frame.h"

/* The part of a RAW file's samples that LibRaw calls visible.  */
typedef struct
{
  gint width, height;
  gint colours[2][2]; /* of the filters, by row and column; all -1 if they are no Bayer mosaic */
  gint left, top;     /* among all the samples */
} LatSensor;

/* The lens corrections of the opcode lists, over the whole sensor.  */
typedef struct
{
  LatShading shading;
  gboolean has_lens;
  LatLens lens;
  guint32 unknown; /* an opcode that is required and was not applied; or 0 */
  gboolean lossy;  /* a lossy DNG, to which LibRaw applies MapPolynomial itself */
} LatOpcodes;

/* dng-opcodes.c: sets OPCODES to no correction.  */
void lat_opcodes_init (LatOpcodes *opcodes);
/* Adds the list in BYTES, whose rows and columns are SENSOR's.  FALSE if it is damaged.  */
gboolean lat_opcodes_parse (LatOpcodes *opcodes, GBytes *bytes, const LatSensor *sensor);

typedef struct
{
  gint area[4];        /* the default crop on the sensor: left, top, width and height */
  gint active[2];      /* the left and top of the active area, among all the samples */
  gfloat user_crop[4]; /* as a frame's camera_crop */
  LatOpcodes opcodes;
  const gchar *remark; /* interned; or NULL */
} LatDng;

/* Fills in DNG from the file at PATH.  If PATH is NULL, it gets no crop and no correction.  */
void lat_dng_read (const gchar *path, const LatSensor *sensor, LatDng *dng);
/* Stores DNG's lens, shading and user crop in FRAME, for the merge to apply.  FRAME shows the
 * default crop, at any scale.  */
void lat_dng_describe (const LatDng *dng, const LatSensor *sensor, LatFrame *frame);

/* dng-float.c: FALSE if the file ends before its pixels do.  LibRaw would leave them black.  */
gboolean lat_dng_is_whole (const gchar *path);
gboolean lat_dng_is_float (const gchar *path);
/* A new frame of the default crop, with the file's whole range, balanced by BALANCE.  */
LatFrame *lat_dng_load_floats (const gchar *path, const LatSensor *sensor, const LatDng *dng,
                               const gfloat balance[3], GError **error);
