/* The settings of the one-step window: every tool's, also of those that are switched off.  */
#pragma once

#include "develop/options.h"

/* The steps come first, by their own numbers.  */
enum
{
  LAT_PART_MERGE = LAT_N_STEPS,
  LAT_PART_OWN, /* the batch's: which steps are taken, and how a JPEG is written */
  LAT_N_PARTS
};

typedef struct
{
  LatSettings *parts[LAT_N_PARTS];
} LatRecipe;

/* As last used, or the defaults.  */
LatRecipe *lat_recipe_recall (void);
gboolean lat_recipe_remember (LatSettings *const *parts, GError **error);
void lat_recipe_free (LatRecipe *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatRecipe, lat_recipe_free)

/* As the options of plug-in-hdr-develop; or FOR_FILES, of the batch.  */
gchar *lat_recipe_format (LatSettings *const *parts, gboolean for_files);
