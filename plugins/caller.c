#include "caller.h"

static gboolean
report_stage (gpointer data, gdouble fraction)
{
  const LatStage *stage = data;
  const gdouble overall = stage->from + fraction * (stage->to - stage->from);

  if (stage->outer)
    return lat_progress (stage->outer, overall, NULL);
  gimp_progress_update (overall);
  return TRUE;
}

const LatProgress *
lat_stage (LatStage *stage, gdouble from, gdouble to, const LatProgress *outer)
{
  *stage = (LatStage){ { report_stage, stage }, from, to, outer };
  return &stage->progress;
}

void
lat_show_notes (const gchar *notes)
{
  g_autofree gchar *text = g_strchomp (g_utf8_make_valid (notes, -1));

  if (*text)
    gimp_message (text);
}

gboolean
lat_is_watched (GimpRunMode mode)
{
  return mode != GIMP_RUN_NONINTERACTIVE && gimp_display_name () && *gimp_display_name ();
}

gboolean
lat_check_display (GError **error)
{
  return lat_is_watched (GIMP_RUN_INTERACTIVE)
         || lat_fail (error, LAT_ERROR_OPTION, "%s",
                      _ ("There is no display for a dialog. Call this with RUN-NONINTERACTIVE and "
                         "all its arguments."));
}
