/* All the settings of one picture in the HDR Photo window: every tool's, also of those that are
 * switched off.  The functions that return a recipe return a new one.  */
#pragma once

#include "develop/options.h"

/* The tools that follow the merge come first, by their own numbers.  */
enum
{
  LAT_PART_MERGE = LAT_N_TOOLS,
  LAT_PART_OWN, /* the batch's: which tools are switched on, and how a file is written */
  LAT_N_PARTS
};

typedef struct
{
  LatSettings *parts[LAT_N_PARTS];
} LatRecipe;

/* The defaults.  */
LatRecipe *lat_recipe_new (void);
LatRecipe *lat_recipe_copy (const LatRecipe *recipe);
void lat_recipe_free (LatRecipe *recipe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatRecipe, lat_recipe_free)

gboolean lat_recipe_equal (const LatRecipe *a, const LatRecipe *b);

/* RECIPE for another bracket: with the strokes, crop and the like of TARGET, or with none if that
 * is NULL.  */
LatRecipe *lat_recipe_transfer (const LatRecipe *recipe, const LatRecipe *target);

/* Whether the tool PART is switched on.  The merge and Tone Map always are.  */
gboolean lat_recipe_uses (const LatRecipe *recipe, gint part);
void lat_recipe_switch (LatRecipe *recipe, gint part, gboolean on);

/* As last used, or the defaults.  */
LatRecipe *lat_recipe_recall (void);
gboolean lat_recipe_remember (const LatRecipe *recipe, GError **error);

/* A new text: the options of plug-in-hdr-develop; or FOR_FILES, of the batch.  */
gchar *lat_recipe_format (const LatRecipe *recipe, gboolean for_files);

/* From the batch's options as they were stored, and so without the keys that write a file.  */
LatRecipe *lat_recipe_parse (const gchar *text, GError **error);
