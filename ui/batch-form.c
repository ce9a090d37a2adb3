#include "batch-form.h"

#include "develop/options.h"
#include "merge/settings.h"
#include "settings/presets.h"

typedef struct
{
  void (*changed) (gpointer data);
  gpointer data;
} Listener;

static void
on_changed (const Listener *listener)
{
  listener->changed (listener->data);
}

static gboolean
on_left (const Listener *listener)
{
  on_changed (listener);
  return FALSE;
}

/* A name that is not UTF-8 is shown as its URI.  */
static void
take_folder (gpointer entry, const GPtrArray *paths)
{
  if (paths->len == 0)
    return;

  g_autofree gchar *folder
      = g_file_test (paths->pdata[0], G_FILE_TEST_IS_DIR) ? g_strdup (paths->pdata[0])
                                                          : g_path_get_dirname (paths->pdata[0]),
      *uri = g_utf8_validate (folder, -1, NULL) ? NULL : g_filename_to_uri (folder, NULL, NULL);
  gtk_entry_set_text (entry, uri ? uri : folder);
  gtk_widget_activate (entry);
}

static void
on_browse (GtkWidget *entry)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (
      entry, _ ("Choose a Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, FALSE, NULL);

  take_folder (entry, paths);
}

static void
add_choice (GtkWidget *combo, const gchar *label, const gchar *key, const gchar *value)
{
  GString *options = g_string_new (NULL);

  if (key)
    lat_pairs_append (options, key, value);
  g_ptr_array_add (g_object_get_data (G_OBJECT (combo), "options"), g_string_free (options, FALSE));
  gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (combo), label);
}

static GtkWidget *
tool_combo (const LatTable *table, const gchar *chosen)
{
  GtkWidget *combo = lat_combo ();
  GPtrArray *options = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) presets = lat_preset_list (table);
  g_autofree gchar *preset_key = g_strconcat (table->name, ".preset", NULL);
  const gboolean optional = lat_table_find (&lat_batch_table, table->name) != NULL;
  guint row = 0;

  g_object_set_data_full (G_OBJECT (combo), "options", options, (GDestroyNotify) g_ptr_array_unref);
  if (optional)
    add_choice (combo, _ ("No"), NULL, NULL);
  add_choice (combo, _ ("Automatic"), optional ? table->name : NULL, "yes");
  for (guint i = 0; i < presets->len; i++)
    {
      g_autofree gchar *label = g_strdup_printf (_ ("Preset: %s"), (gchar *) presets->pdata[i]);

      add_choice (combo, label, preset_key, presets->pdata[i]);
    }
  for (gint i = 1; table->variants && table->variants[i]; i++)
    add_choice (combo, _ (table->variants[i]->label), "operator", table->variants[i]->name);
  gtk_combo_box_set_active (
      GTK_COMBO_BOX (combo),
      g_ptr_array_find_with_equal_func (options, chosen, g_str_equal, &row) ? (gint) row : 0);
  return combo;
}

void
lat_batch_form_init (LatBatchForm *form, GtkWidget *folders, GtkWidget *tools,
                     gchar *const *choices, void (*changed) (gpointer data), gpointer data)
{
  static const gchar *const labels[]
      = { N_ ("M_erge"),        N_ ("Flare"),        N_ ("_Tone"),       N_ ("Highlights"),
          N_ ("More optio_ns"), N_ ("_Brackets in"), N_ ("_Pictures to") };
  Listener *listener = g_memdup2 (&(Listener){ changed, data }, sizeof (Listener));

  g_object_set_data_full (G_OBJECT (gtk_widget_get_toplevel (tools)), "listener", listener, g_free);
  for (gint k = 0; k < LAT_CHOICE_MORE; k++)
    {
      const LatTable *table = k == LAT_CHOICE_MERGE ? &lat_merge_table : &lat_steps[k - 1]->table;

      form->fields[k] = tool_combo (table, choices[k]);
      lat_labelled_row (tools, _ (labels[k]), form->fields[k], _ (table->blurb));
      g_signal_connect_swapped (form->fields[k], "changed", G_CALLBACK (on_changed), listener);
    }
  for (gint k = LAT_CHOICE_MORE; k < LAT_N_CHOICES; k++)
    {
      GtkWidget *entry
          = form->fields[k]
          = g_object_new (GTK_TYPE_ENTRY, "text", choices[k], "width-chars", 12, NULL),
          *row = lat_labelled_row (
              k == LAT_CHOICE_MORE ? tools : folders, _ (labels[k]), entry,
              k == LAT_CHOICE_MORE ? _ ("Any key=value pairs, such as tone.exposure=0.5") : NULL);

      g_signal_connect_swapped (entry, "activate", G_CALLBACK (on_changed), listener);
      g_signal_connect_swapped (entry, "focus-out-event", G_CALLBACK (on_left), listener);
      if (k == LAT_CHOICE_MORE)
        continue;
      lat_button (row, _ ("Browse..."), _ ("Choose a Folder"), G_CALLBACK (on_browse), entry);
      gtk_drag_dest_unset (entry); /* which would take a drop as text */
      lat_accept_drops (row, take_folder, entry);
    }
}

gchar **
lat_batch_form_read (const LatBatchForm *form)
{
  gchar **choices = g_new0 (gchar *, LAT_N_CHOICES + 1);

  for (gint k = 0; k < LAT_N_CHOICES; k++)
    {
      const GPtrArray *options = g_object_get_data (G_OBJECT (form->fields[k]), "options");

      choices[k] = g_strdup (
          options ? options->pdata[gtk_combo_box_get_active (GTK_COMBO_BOX (form->fields[k]))]
                  : gtk_entry_get_text (GTK_ENTRY (form->fields[k])));
    }
  return choices;
}

void
lat_batch_form_reset (const LatBatchForm *form)
{
  for (gint k = 0; k < LAT_CHOICE_MORE; k++)
    gtk_combo_box_set_active (GTK_COMBO_BOX (form->fields[k]), 0);
  gtk_entry_set_text (GTK_ENTRY (form->fields[LAT_CHOICE_MORE]), "");
}
