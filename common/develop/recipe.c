#include "develop/recipe.h"

#include "merge/settings.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "settings/user-files.h"

static const LatTable *
table_of (gint part)
{
  return part < LAT_N_STEPS       ? &lat_steps[part]->table
         : part == LAT_PART_MERGE ? &lat_merge_table
                                  : &lat_batch_table;
}

static gchar *
path_of (gint part)
{
  return g_strconcat (lat_user_folder (), "/last/develop.", table_of (part)->name, ".preset", NULL);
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
lat_recipe_remember (LatSettings *const *parts, GError **error)
{
  for (gint part = 0; part < LAT_N_PARTS; part++)
    {
      g_autofree gchar *path = path_of (part);

      if (!lat_preset_write (parts[part], path, error))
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
lat_recipe_format (LatSettings *const *parts, gboolean for_files)
{
  const LatBatchSettings *own = parts[LAT_PART_OWN]->values;
  const gboolean taken[]
      = { own->flare == LAT_STAGE_YES, TRUE, own->highlights == LAT_STAGE_YES, TRUE };
  GString *text = g_string_new (NULL);

  if (for_files)
    lat_settings_append (text, parts[LAT_PART_OWN], "", LAT_WRITE_CHANGES);
  for (gint part = 0; part <= LAT_PART_MERGE; part++)
    {
      const LatSettings *settings = parts[part];
      g_autofree gchar *prefix = g_strconcat (settings->table->name, ".", NULL);

      if (!taken[part])
        continue;
      if (!for_files && lat_table_find (&lat_batch_table, settings->table->name))
        lat_pairs_append (text, settings->table->name, "yes");
      if (settings->variant && settings->variant->table != settings->table->variants[0])
        lat_pairs_append (text, "operator", settings->variant->table->name);
      lat_settings_append (text, settings, prefix, LAT_WRITE_CHANGES);
    }
  return g_string_free (text, FALSE);
}
