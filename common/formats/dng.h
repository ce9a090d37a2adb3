/* What a DNG file asks for that LibRaw does not do (Adobe's Digital Negative Specification 1.6). */
#pragma once

#include "formats/lens.h"

/* The lens corrections of the opcode lists.  */
typedef struct
{
  gboolean has_shading, has_lens;
  gfloat shading[3][LAT_SHADING_SIDE][LAT_SHADING_SIDE]; /* over the whole active area */
  LatLens lens;
  guint32 unknown; /* an opcode that is required and was not applied; or 0 */
} LatOpcodes;

typedef struct
{
  gint width, height; /* of the active area */
  gint colours[2][2]; /* of the filters, by row and column; all -1 once demosaiced */
} LatSensor;

void lat_opcodes_init (LatOpcodes *opcodes);

/* Adds the list in BYTES.  FALSE if it is damaged.  */
gboolean lat_opcodes_parse (LatOpcodes *opcodes, GBytes *bytes, const LatSensor *sensor);

/* FRAME, fresh from the SENSOR of the file at PATH, with its opcodes and default crop applied.  */
LatFrame *lat_dng_correct (LatFrame *frame, const gchar *path, const LatSensor *sensor,
                           GError **error);

/* dng-float.c */
gboolean lat_dng_is_float (const gchar *path);

/* The SENSOR's part of the file from LEFT, TOP, with its whole range, balanced by BALANCE.  */
LatFrame *lat_dng_load_floats (const gchar *path, const LatSensor *sensor, gint left, gint top,
                               const gfloat balance[3], GError **error);
