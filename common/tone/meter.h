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

/* PIN is an earlier meter's record, or empty.  */
LatMeter *lat_meter_new (gboolean automatic, const gchar *pin, GError **error);
void lat_meter_free (LatMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatMeter, lat_meter_free)

/* The pinned value of NAME; or else MEASURED; but with automatic exposure off NOMINAL, the value
 * for an average scene, unless that is NaN.  */
gfloat lat_meter_read (LatMeter *meter, const gchar *name, gfloat measured, gfloat nominal);

gboolean lat_meter_is_pinned (const LatMeter *meter, const gchar *name);

/* As lat_meter_read(), for one of a row of values that have no nominal.  */
gfloat lat_meter_read_nth (LatMeter *meter, const gchar *name, gint index, gfloat measured);
