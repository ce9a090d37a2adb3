#include "command.h"

#include "flare/flare.h"
#include "highlights/highlights.h"
#include "merge/settings.h"
#include "tone/tone.h"

static void
offer (const gchar *word, const gchar *key, const gchar *value)
{
  g_autofree gchar *argument = g_strconcat (key, "=", strchr (word, '=') ? value : "", NULL);

  if (g_str_has_prefix (argument, word) && (!*value) == !strchr (word, '='))
    printf ("%s\n", argument);
}

static void
offer_table (const gchar *word, const gchar *prefix, const LatTable *table)
{
  for (const LatParam *param = table->params; param->key; param++)
    {
      g_autofree gchar *key = g_strconcat (prefix, param->key, NULL);

      offer (word, key, "");
      for (const LatChoice *choice = param->choices; choice && choice->key; choice++)
        offer (word, key, choice->key);
      for (gint k = 0; param->kind == LAT_KIND_BOOL && k < 2; k++)
        offer (word, key, k ? "no" : "yes");
    }
}

void
lat_print_completions (const gchar *word, const gchar *line)
{
  const LatTable *const tools[] = { &lat_merge_table, &lat_flare_tool.table, &lat_tone_tool.table,
                                    &lat_highlights_tool.table };
  const LatTable *chosen = lat_tone_tool.table.variants[0];
  g_autofree gchar *spaced = g_strconcat (line, " ", NULL);

  offer_table (word, "", &lat_batch_table);
  for (gsize k = 0; k < G_N_ELEMENTS (tools); k++)
    {
      g_autofree gchar *prefix = g_strconcat (tools[k]->name, ".", NULL),
                       *preset = g_strconcat (prefix, "preset", NULL);

      offer_table (word, prefix, tools[k]);
      offer (word, preset, "");
    }
  for (const LatTable *const *variant = lat_tone_tool.table.variants; *variant; variant++)
    {
      g_autofree gchar *argument = g_strconcat (" operator=", (*variant)->name, " ", NULL);

      offer (word, "operator", (*variant)->name);
      chosen = strstr (spaced, argument) ? *variant : chosen;
    }
  offer_table (word, "tone.", chosen);
}
