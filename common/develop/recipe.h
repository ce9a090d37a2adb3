/* All the settings of one picture in the HDR Photo window: every tool's, also of those that are
 * switched off.  The functions that return a recipe return a new one.  */
#pragma once

#include "develop/options.h"

/* Indices into a recipe's parts.  The LAT_TOOL_ numbers come first, and these follow.  */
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

/* Copies RECIPE for use on another bracket.  Settings that belong to one picture, such as strokes
 * and the crop, come from TARGET, or are reset if that is NULL.  */
LatRecipe *lat_recipe_transfer (const LatRecipe *recipe, const LatRecipe *target);

/* Whether the tool PART is switched on.  The merge and Tone Map always are.  */
gboolean lat_recipe_uses (const LatRecipe *recipe, gint part);
void lat_recipe_switch (LatRecipe *recipe, gint part, gboolean on);

/* The recipe that was last remembered, or the defaults.  */
LatRecipe *lat_recipe_recall (void);
gboolean lat_recipe_remember (const LatRecipe *recipe, GError **error);

/* Returns a new options string for plug-in-hdr-develop, or for the batch if FOR_FILES is set.  */
gchar *lat_recipe_format (const LatRecipe *recipe, gboolean for_files);

/* Parses stored batch options.  The tools' keys that write a file are dropped.  */
LatRecipe *lat_recipe_parse (const gchar *text, GError **error);
