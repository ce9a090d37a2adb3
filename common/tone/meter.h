/* Every measurement that sets a picture's overall tone passes through the meter, which can record
 * it, or replace it by a pinned value.  */
#pragma once

#include "base/base.h"

typedef struct
{
  gboolean automatic;
  GHashTable *pinned; /* name to gfloat */
  GString *record;    /* as "name:value name:value" */
} LatMeter;

/* Returns a new meter, or NULL if PIN is malformed.  PIN is an earlier meter's record, or
 * empty.  */
LatMeter *lat_meter_new (gboolean automatic, const gchar *pin, GError **error);
void lat_meter_free (LatMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatMeter, lat_meter_free)

/* Returns and records the value to use for NAME.  That is the pinned value if there is one, and
 * otherwise MEASURED.  With automatic exposure off, NOMINAL, the value for an average scene,
 * replaces MEASURED unless it is NaN.  */
gfloat lat_meter_read (LatMeter *meter, const gchar *name, gfloat measured, gfloat nominal);

gboolean lat_meter_is_pinned (const LatMeter *meter, const gchar *name);

/* The same for element INDEX of a list of values, which have no nominal value.  */
gfloat lat_meter_read_nth (LatMeter *meter, const gchar *name, gint index, gfloat measured);
