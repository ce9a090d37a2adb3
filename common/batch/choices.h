/* What the last export was given, besides the batch's own settings.  */
#pragma once

#include "settings/settings.h"

typedef enum
{
  LAT_CHOICE_MERGE, /* these four are options strings */
  LAT_CHOICE_FLARE,
  LAT_CHOICE_TONE,
  LAT_CHOICE_HIGHLIGHTS,
  LAT_CHOICE_MORE, /* as typed */
  LAT_CHOICE_IN,
  LAT_CHOICE_OUT,
  LAT_N_CHOICES
} LatBatchChoice;

/* LAT_N_CHOICES texts, which are empty at first.  */
gchar **lat_batch_choices_load (void);
gboolean lat_batch_choices_save (gchar *const *choices, const LatSettings *own, GError **error);

/* The options string that they make together.  */
gchar *lat_batch_choices_format (gchar *const *choices, const LatSettings *own);

/* A new text: the last options, without the keys that write a file.  */
gchar *lat_batch_last_options (void);
