#include "panels/ledger.h"

#include "develop/edits.h"
#include "panels/photo-side.h"

#define WRITING_DELAY_SECONDS 1

typedef struct
{
  LatRecipe *recipe;
  LatHistory *history; /* its states; the dialog has them while the bracket is on show */
  gboolean edited, unwritten;
} Entry;

struct LatLedger
{
  LatDialog *dialog;
  LatRecipe *base;
  GHashTable *entries; /* by mark */
  Entry *shown;        /* or NULL */
  guint writing;
};

static void
free_entry (gpointer data)
{
  Entry *entry = data;

  lat_recipe_free (entry->recipe);
  lat_history_free (entry->history);
  g_free (entry);
}

LatLedger *
lat_ledger_new (LatDialog *dialog, const LatRecipe *base)
{
  return g_memdup2 (
      &(LatLedger){ dialog, lat_recipe_copy (base),
                    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, free_entry), NULL, 0 },
      sizeof (LatLedger));
}

static gboolean
write_edits (gpointer data)
{
  LatLedger *ledger = data;
  g_autoptr (GError) error = NULL;
  GHashTableIter entries;
  gpointer mark, value;

  ledger->writing = 0;
  for (g_hash_table_iter_init (&entries, ledger->entries);
       g_hash_table_iter_next (&entries, &mark, &value);)
    {
      Entry *entry = value;

      if (entry->unwritten)
        lat_edits_save (mark, entry->recipe, error ? NULL : &error);
      entry->unwritten = FALSE;
    }
  if (error)
    gimp_message (error->message);
  return G_SOURCE_REMOVE;
}

void
lat_ledger_free (LatLedger *ledger)
{
  g_clear_handle_id (&ledger->writing, g_source_remove);
  write_edits (ledger);
  g_hash_table_unref (ledger->entries);
  lat_recipe_free (ledger->base);
  g_free (ledger);
}

static Entry *
entry_of (LatLedger *ledger, const GPtrArray *paths)
{
  g_autofree gchar *mark = lat_mark_of (paths);
  Entry *entry = g_hash_table_lookup (ledger->entries, mark);

  if (entry)
    return entry;

  g_autoptr (GError) error = NULL;
  LatRecipe *stored = lat_edits_load (mark, &error);

  if (error)
    gimp_message (error->message);
  entry = g_memdup2 (&(Entry){ stored ? stored : lat_recipe_copy (ledger->base), lat_history_new (),
                               stored != NULL, FALSE },
                     sizeof (Entry));
  g_hash_table_insert (ledger->entries, g_steal_pointer (&mark), entry);
  return entry;
}

const LatRecipe *
lat_ledger_get (LatLedger *ledger, const GPtrArray *paths)
{
  return entry_of (ledger, paths)->recipe;
}

static void
write_soon (LatLedger *ledger, Entry *entry)
{
  entry->edited = entry->unwritten = TRUE;
  if (!ledger->writing)
    ledger->writing = g_timeout_add_seconds (WRITING_DELAY_SECONDS, write_edits, ledger);
}

static void
replace_recipe (Entry *entry, LatRecipe *recipe)
{
  lat_recipe_free (entry->recipe);
  entry->recipe = recipe;
}

static void
add_to_history (const Entry *entry)
{
  LatPane panes[LAT_N_PARTS];

  for (gint part = 0; part < LAT_N_PARTS; part++)
    panes[part] = (LatPane){ .settings = entry->recipe->parts[part] };
  lat_history_note (entry->history, panes, LAT_N_PARTS, NULL);
}

void
lat_ledger_set (LatLedger *ledger, const GPtrArray *paths, const LatRecipe *recipe)
{
  Entry *entry = entry_of (ledger, paths);

  if (entry == ledger->shown)
    return;
  add_to_history (entry);
  replace_recipe (entry, lat_recipe_copy (recipe));
  add_to_history (entry);
  write_soon (ledger, entry);
}

void
lat_ledger_keep (LatLedger *ledger, const GPtrArray *paths)
{
  write_soon (ledger, entry_of (ledger, paths));
}

void
lat_ledger_show (LatLedger *ledger, const GPtrArray *paths, gboolean inherits)
{
  LatDialog *dialog = ledger->dialog;
  const LatRecipe present = lat_photo_recipe (dialog);
  Entry *entry = paths ? entry_of (ledger, paths) : NULL;

  /* What is set while no bracket is open is meant for those that come.  */
  if (!ledger->shown)
    {
      lat_recipe_free (ledger->base);
      ledger->base = lat_recipe_transfer (&present, NULL);
    }
  else
    lat_history_swap (dialog->history, ledger->shown->history);
  if (entry && !entry->edited && (inherits || !ledger->shown))
    replace_recipe (entry, lat_recipe_transfer (&present, NULL));
  ledger->shown = entry;
  lat_history_forget (dialog->history);
  if (entry)
    lat_history_swap (dialog->history, entry->history);
  for (gint part = 0; part < LAT_N_PARTS; part++)
    lat_pane_set (&dialog->panes[part],
                  lat_settings_copy ((entry ? entry->recipe : ledger->base)->parts[part]));
}

void
lat_ledger_note (LatLedger *ledger)
{
  const LatRecipe present = lat_photo_recipe (ledger->dialog);

  if (!ledger->shown || lat_recipe_equal (ledger->shown->recipe, &present))
    return;
  replace_recipe (ledger->shown, lat_recipe_copy (&present));
  write_soon (ledger, ledger->shown);
}
