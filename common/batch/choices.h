/* The options and folders of the last export, which are remembered in the user's profile.  */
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

/* Returns a new array of LAT_N_CHOICES strings, for g_strfreev().  They are empty if nothing is
 * stored.  */
gchar **lat_batch_choices_load (void);

/* Stores CHOICES, and OWN, which holds the settings of lat_batch_table.  */
gboolean lat_batch_choices_save (gchar *const *choices, const LatSettings *own, GError **error);

/* Joins OWN and the options among CHOICES into one new options string.  */
gchar *lat_batch_choices_format (gchar *const *choices, const LatSettings *own);

/* Returns the last export's options as a new string, without the tools' keys that write a file.  */
gchar *lat_batch_last_options (void);
