#include "develop/recipe.h"

#include "merge/settings.h"
#include "settings/last-values.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "settings/user-files.h"

static const LatTable *
table_of (gint part)
{
  return part < LAT_N_TOOLS       ? &lat_tools[part]->table
         : part == LAT_PART_MERGE ? &lat_merge_table
                                  : &lat_batch_table;
}

static gchar *
path_of (gint part)
{
  return g_strconcat (lat_user_folder (), "/last/develop.", table_of (part)->name, ".preset", NULL);
}

LatRecipe *
lat_recipe_new (void)
{
  LatRecipe *recipe = g_new (LatRecipe, 1);

  for (gint part = 0; part < LAT_N_PARTS; part++)
    recipe->parts[part] = lat_settings_new (table_of (part));
  return recipe;
}

LatRecipe *
lat_recipe_copy (const LatRecipe *recipe)
{
  LatRecipe *copy = g_new (LatRecipe, 1);

  for (gint part = 0; part < LAT_N_PARTS; part++)
    copy->parts[part] = lat_settings_copy (recipe->parts[part]);
  return copy;
}

gboolean
lat_recipe_equal (const LatRecipe *a, const LatRecipe *b)
{
  gboolean equal = TRUE;

  for (gint part = 0; part < LAT_N_PARTS; part++)
    equal &= lat_settings_equal (a->parts[part], b->parts[part], LAT_WRITE_OPERATOR);
  return equal;
}

LatRecipe *
lat_recipe_transfer (const LatRecipe *recipe, const LatRecipe *target)
{
  g_autoptr (LatRecipe) defaults = lat_recipe_new ();
  LatRecipe *copy = lat_recipe_copy (recipe);

  for (gint part = 0; part < LAT_N_PARTS; part++)
    lat_settings_keep_job (copy->parts[part], (target ? target : defaults)->parts[part]);
  return copy;
}

/* The batch's key that switches PART on, or NULL.  */
static const LatParam *
switch_of (gint part)
{
  return lat_table_find (&lat_batch_table, table_of (part)->name);
}

gboolean
lat_recipe_uses (const LatRecipe *recipe, gint part)
{
  return !switch_of (part)
         || lat_param_get (switch_of (part), recipe->parts[LAT_PART_OWN]->values) == LAT_STAGE_YES;
}

void
lat_recipe_switch (LatRecipe *recipe, gint part, gboolean on)
{
  if (switch_of (part))
    lat_param_set (switch_of (part), recipe->parts[LAT_PART_OWN]->values,
                   on ? LAT_STAGE_YES : LAT_STAGE_AUTO);
}

LatRecipe *
lat_recipe_recall (void)
{
  LatRecipe *recipe = g_new (LatRecipe, 1);

  for (gint part = 0; part < LAT_N_PARTS; part++)
    {
      g_autofree gchar *path = path_of (part);
      LatSettings *settings = lat_last_values_read (table_of (part), path);

      recipe->parts[part] = settings ? settings : lat_settings_new (table_of (part));
    }
  return recipe;
}

gboolean
lat_recipe_remember (const LatRecipe *recipe, GError **error)
{
  for (gint part = 0; part < LAT_N_PARTS; part++)
    {
      g_autofree gchar *path = path_of (part);

      if (!lat_preset_write (recipe->parts[part], path, error))
        return FALSE;
    }
  return TRUE;
}

void
lat_recipe_free (LatRecipe *recipe)
{
  for (gint part = 0; part < LAT_N_PARTS; part++)
    lat_settings_free (recipe->parts[part]);
  g_free (recipe);
}

gchar *
lat_recipe_format (const LatRecipe *recipe, gboolean for_files)
{
  LatSettings *const *parts = recipe->parts;
  GString *text = g_string_new (NULL);

  if (for_files)
    lat_settings_append (text, parts[LAT_PART_OWN], "", LAT_WRITE_CHANGES);
  for (gint part = 0; part < LAT_N_PARTS; part++)
    {
      const LatSettings *settings = parts[part];
      g_autofree gchar *prefix = g_strconcat (settings->table->name, ".", NULL);

      if (part == LAT_PART_OWN || !lat_recipe_uses (recipe, part))
        continue;
      if (!for_files && lat_table_find (&lat_batch_table, settings->table->name))
        lat_pairs_append (text, settings->table->name, "yes");
      if (settings->variant && settings->variant->table != settings->table->variants[0])
        lat_pairs_append (text, "operator", settings->variant->table->name);
      lat_settings_append (text, settings, prefix, LAT_WRITE_CHANGES);
    }
  return g_string_free (text, FALSE);
}

LatRecipe *
lat_recipe_parse (const gchar *text, GError **error)
{
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, error);
  LatRecipe *recipe = options ? g_new (LatRecipe, 1) : NULL;

  for (gint part = 0; recipe && part < LAT_N_PARTS; part++)
    {
      const LatSettings *given = part < LAT_N_TOOLS       ? options->tools[part]
                                 : part == LAT_PART_MERGE ? options->merge
                                                          : options->batch;

      recipe->parts[part] = given ? lat_settings_clear_outputs (lat_settings_copy (given))
                                  : lat_settings_new (table_of (part));
    }
  for (gint part = 0; recipe && part < LAT_N_TOOLS; part++)
    lat_recipe_switch (recipe, part, options->tools[part] != NULL);
  /* The operator is now part of Tone Map's settings, so the batch's key must not repeat it.  */
  if (recipe)
    lat_settings_set (recipe->parts[LAT_PART_OWN], "operator", "");
  return recipe;
}
