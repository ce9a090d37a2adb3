#include "tone/meter.h"

#include "settings/text.h"

/* All measurements are in stops or smaller units.  */
#define LARGEST_PIN 128

LatMeter *
lat_meter_new (gboolean automatic, const gchar *pin, GError **error)
{
  g_autoptr (LatMeter) meter = g_new (LatMeter, 1);
  g_auto (GStrv) entries = g_strsplit_set (pin, " \t\n;", -1);

  *meter = (LatMeter){ automatic, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
                       g_string_new (NULL) };
  for (gchar **entry = entries; *entry; entry++)
    {
      const gchar *colon = strchr (*entry, ':');
      gdouble number;

      if (!**entry)
        continue;
      if (!colon || !lat_text_to_number (colon + 1, &number) || fabs (number) > LARGEST_PIN)
        {
          lat_fail (error, LAT_ERROR_OPTION,
                    _ ("'pin' cannot hold '%.80s'. Allowed: name:number entries, as in a "
                       "tone-mapped layer's report."),
                    *entry);
          return NULL;
        }
      g_hash_table_insert (meter->pinned, g_ascii_strdown (*entry, colon - *entry),
                           g_memdup2 (&(gfloat){ (gfloat) number }, sizeof (gfloat)));
    }
  return g_steal_pointer (&meter);
}

void
lat_meter_free (LatMeter *meter)
{
  g_hash_table_unref (meter->pinned);
  g_string_free (meter->record, TRUE);
  g_free (meter);
}

gfloat
lat_meter_read (LatMeter *meter, const gchar *name, gfloat measured, gfloat nominal)
{
  const gfloat *pinned = g_hash_table_lookup (meter->pinned, name);
  gfloat value = meter->automatic || isnan (nominal) ? measured : nominal;

  lat_trace (name, measured);
  if (pinned)
    value = *pinned;
  g_string_append_printf (meter->record, "%s%s:", meter->record->len ? " " : "", name);
  lat_text_append_rounded (meter->record, "%.6g", value);
  return value;
}

gfloat
lat_meter_read_nth (LatMeter *meter, const gchar *name, gint index, gfloat measured)
{
  g_autofree gchar *numbered = g_strdup_printf ("%s%d", name, index);

  return lat_meter_read (meter, numbered, measured, NAN);
}

gboolean
lat_meter_is_pinned (const LatMeter *meter, const gchar *name)
{
  return g_hash_table_contains (meter->pinned, name);
}
