/* The batch's dialog: two folders, the brackets found, and what to do with them.  */
#include "dialogs.h"

#include "base/files.h"
#include "controls.h"
#include "flare/flare.h"
#include "highlights/highlights.h"
#include "settings/presets.h"
#include "settings/text.h"
#include "tone/tone.h"
#include "window.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

#define GROUP "batch"
#define VERSION 1

enum
{
  IN,
  OUT,
  MORE,
  N_ENTRIES
};
enum
{
  MERGE,
  FLARE,
  TONE,
  HIGHLIGHTS,
  N_STAGES
};
enum
{
  NAME,
  FILES,
  STATE,
  N_COLUMNS
};
enum
{
  LABEL,
  OPTIONS
};

static const gchar *const entry_keys[] = { "in", "out", "more" };
static const LatTable *const stage_tables[]
    = { &lat_merge_table, &lat_flare_tool.table, &lat_tone_tool.table, &lat_highlights_tool.table };

typedef struct
{
  LatWindow window;
  LatBatch *batch;
  LatSettings *settings;
  GtkWidget *entries[N_ENTRIES], *stages[N_STAGES], *basic;
  GtkListStore *jobs;
  GString *log;
  gchar *planned; /* what the list was made from */
  guint planning;
} BatchDialog;

static const gchar *
entry_text (const BatchDialog *self, gint entry)
{
  return gtk_entry_get_text (GTK_ENTRY (self->entries[entry]));
}

static gchar *
stage_options (GtkWidget *combo)
{
  GtkTreeIter row;
  gchar *options = NULL;

  if (gtk_combo_box_get_active_iter (GTK_COMBO_BOX (combo), &row))
    gtk_tree_model_get (gtk_combo_box_get_model (GTK_COMBO_BOX (combo)), &row, OPTIONS, &options,
                        -1);
  return options ? options : g_strdup ("");
}

static gchar *
options_text (const BatchDialog *self)
{
  g_autofree gchar *own = lat_settings_format (self->settings, LAT_WRITE_CHANGES);
  GString *text = g_string_new (own);

  for (gint stage = 0; stage <= N_STAGES; stage++)
    {
      g_autofree gchar *part = stage < N_STAGES ? stage_options (self->stages[stage])
                                                : g_strdup (entry_text (self, MORE));

      if (*part)
        g_string_append_printf (text, "%s%s", text->len ? " " : "", part);
    }
  return g_string_free (text, FALSE);
}

static gboolean
plan (gpointer data)
{
  BatchDialog *self = data;
  const LatBatchSettings *own = self->settings->values;
  g_autofree gchar *text = lat_settings_format (self->settings, LAT_WRITE_CHANGES),
                   *wanted = g_strdup_printf ("%d %d %d %s", own->count, own->prefer, own->format,
                                              entry_text (self, IN));
  g_autoptr (GError) error = NULL;

  self->planning = 0;
  if (self->window.busy || g_strcmp0 (wanted, self->planned) == 0)
    return G_SOURCE_REMOVE;
  g_free (self->planned);
  self->planned = g_steal_pointer (&wanted);
  gtk_list_store_clear (self->jobs);
  if (!*entry_text (self, IN))
    return G_SOURCE_REMOVE;

  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, NULL);
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (self->window.dialog));
  lat_window_set_busy (&self->window, TRUE);
  g_autoptr (GPtrArray) jobs = lat_batch_plan (
      entry_text (self, IN), *entry_text (self, OUT) ? entry_text (self, OUT) : NULL, options,
      self->batch->host, &self->window.progress, &error);
  lat_window_set_busy (&self->window, FALSE);
  gtk_window_set_focus (GTK_WINDOW (self->window.dialog), focus);
  for (guint i = 0; jobs && i < jobs->len; i++)
    {
      g_autofree gchar *name = g_filename_display_name (((LatJob *) jobs->pdata[i])->name),
                       *files = lat_job_describe (jobs->pdata[i]);

      gtk_list_store_insert_with_values (self->jobs, NULL, -1, NAME, name, FILES, files, -1);
    }

  g_autofree gchar *found
      = g_strdup_printf (_ ("Brackets found: %d."), jobs ? (gint) jobs->len : 0);
  lat_window_tell (&self->window, error ? error->message : found, error != NULL);
  return G_SOURCE_REMOVE;
}

static void
plan_soon (gpointer data)
{
  BatchDialog *self = data;

  if (!self->planning)
    self->planning = g_idle_add (plan, self);
}

static gboolean
on_folder_left (BatchDialog *self)
{
  plan_soon (self);
  return FALSE;
}

static void
on_browse (GtkWidget *entry)
{
  GSList *paths = lat_choose_files (gtk_widget_get_toplevel (entry), _ ("Choose a Folder"),
                                    GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, FALSE, NULL);

  if (paths)
    {
      g_autofree gchar *name = g_filename_display_name (paths->data);

      gtk_entry_set_text (GTK_ENTRY (entry), name);
      gtk_widget_activate (entry);
    }
  g_slist_free_full (paths, g_free);
}

static void
add_choice (GtkListStore *store, const gchar *label, const gchar *key, const gchar *value)
{
  g_autoptr (GString) options = g_string_new (NULL);

  if (key)
    lat_pairs_append (options, key, value);
  gtk_list_store_insert_with_values (store, NULL, -1, LABEL, label, OPTIONS, options->str, -1);
}

static GtkWidget *
stage_combo (gint stage)
{
  const LatTable *table = stage_tables[stage];
  GtkListStore *store = gtk_list_store_new (2, G_TYPE_STRING, G_TYPE_STRING);
  GtkWidget *combo = gtk_combo_box_new_with_model (GTK_TREE_MODEL (store));
  GtkCellRenderer *cell
      = g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  g_autoptr (GPtrArray) presets = lat_preset_list (table);
  g_autofree gchar *preset_key = g_strconcat (table->name, ".preset", NULL);
  const gboolean optional = stage == FLARE || stage == HIGHLIGHTS;

  if (optional)
    add_choice (store, _ ("No"), NULL, NULL);
  add_choice (store, _ ("Automatic"), optional ? table->name : NULL, "yes");
  for (guint i = 0; i < presets->len; i++)
    {
      g_autofree gchar *label = g_strdup_printf (_ ("Preset: %s"), (gchar *) presets->pdata[i]);

      add_choice (store, label, preset_key, presets->pdata[i]);
    }
  for (gint i = 1; table->variants && table->variants[i]; i++)
    add_choice (store, _ (table->variants[i]->label), "operator", table->variants[i]->name);
  gtk_cell_layout_pack_start (GTK_CELL_LAYOUT (combo), cell, TRUE);
  gtk_cell_layout_add_attribute (GTK_CELL_LAYOUT (combo), cell, "text", LABEL);
  gtk_combo_box_set_active (GTK_COMBO_BOX (combo), 0);
  g_object_unref (store);
  return combo;
}

static void
set_settings (BatchDialog *self, LatSettings *settings)
{
  lat_empty_box (self->basic);
  g_clear_pointer (&self->settings, lat_settings_free);
  self->settings = settings;
  lat_controls_add (self->basic, self->basic, settings, plan_soon, self);
  plan_soon (self);
}

static GtkWidget *
make_folders (BatchDialog *self)
{
  static const gchar *const labels[] = { N_ ("_Brackets in"), N_ ("_Pictures to") };
  static const gchar *const titles[] = { N_ ("Picture"), N_ ("Frames"), N_ ("State") };
  GtkWidget *box = gtk_vbox_new (FALSE, 6),
            *view = gtk_tree_view_new_with_model (GTK_TREE_MODEL (self->jobs));
  GtkSizeGroup *group = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

  for (gint k = IN; k <= OUT; k++)
    {
      self->entries[k] = gtk_entry_new ();
      lat_button (lat_labelled_row (box, group, _ (labels[k]), self->entries[k], NULL),
                  _ ("Browse..."), _ ("Choose a Folder"), G_CALLBACK (on_browse), self->entries[k]);
    }
  g_signal_connect_swapped (self->entries[IN], "activate", G_CALLBACK (plan_soon), self);
  g_signal_connect_swapped (self->entries[IN], "focus-out-event", G_CALLBACK (on_folder_left),
                            self);
  for (gint column = 0; column < N_COLUMNS; column++)
    {
      GtkCellRenderer *cell
          = g_object_new (GTK_TYPE_CELL_RENDERER_TEXT, "ellipsize",
                          column == FILES ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE, NULL);

      gtk_tree_view_insert_column_with_attributes (GTK_TREE_VIEW (view), -1, _ (titles[column]),
                                                   cell, "text", column, NULL);
    }
  gtk_tree_view_column_set_expand (gtk_tree_view_get_column (GTK_TREE_VIEW (view), FILES), TRUE);
  gtk_box_pack_start (GTK_BOX (box), lat_scrolled (view, GTK_SHADOW_IN), TRUE, TRUE, 0);
  g_object_unref (group);
  return box;
}

static GtkWidget *
make_side (BatchDialog *self)
{
  static const gchar *const labels[]
      = { N_ ("M_erge"), N_ ("F_lare"), N_ ("_Tone"), N_ ("H_ighlights") };
  GtkWidget *box = gtk_vbox_new (FALSE, 6);
  GtkSizeGroup *group = gtk_size_group_new (GTK_SIZE_GROUP_HORIZONTAL);

  for (gint stage = 0; stage < N_STAGES; stage++)
    lat_labelled_row (box, group, _ (labels[stage]), self->stages[stage] = stage_combo (stage),
                      _ (stage_tables[stage]->blurb));
  lat_labelled_row (box, group, _ ("More optio_ns"), self->entries[MORE] = gtk_entry_new (),
                    _ ("Any key=value pairs, such as tone.exposure=0.5"));
  self->basic = gtk_vbox_new (FALSE, 6);
  gtk_box_pack_start (GTK_BOX (box), self->basic, FALSE, FALSE, 12);
  gtk_widget_set_size_request (box, 370, -1);
  g_object_unref (group);
  return box;
}

static gchar *
choices_path (void)
{
  return g_build_filename (lat_user_folder (), "last", "batch.ini", NULL);
}

static void
recall_choices (BatchDialog *self)
{
  g_autofree gchar *path = choices_path ();
  g_autoptr (GKeyFile) keys = g_key_file_new ();

  if (!g_key_file_load_from_file (keys, path, G_KEY_FILE_NONE, NULL))
    return;
  for (gint k = 0; k < N_ENTRIES; k++)
    {
      g_autofree gchar *text = g_key_file_get_string (keys, GROUP, entry_keys[k], NULL);

      gtk_entry_set_text (GTK_ENTRY (self->entries[k]), text ? text : "");
    }
  for (gint stage = 0; stage < N_STAGES; stage++)
    {
      GtkComboBox *combo = GTK_COMBO_BOX (self->stages[stage]);
      g_autofree gchar *wanted
          = g_key_file_get_string (keys, GROUP, stage_tables[stage]->name, NULL);

      for (gint i = gtk_tree_model_iter_n_children (gtk_combo_box_get_model (combo), NULL) - 1;
           i >= 0; i--)
        {
          gtk_combo_box_set_active (combo, i);

          g_autofree gchar *options = stage_options (self->stages[stage]);
          if (g_strcmp0 (options, wanted) == 0)
            break;
        }
    }
}

static gboolean
remember_choices (const BatchDialog *self, GError **error)
{
  g_autofree gchar *path = choices_path ();
  g_autoptr (GKeyFile) keys = g_key_file_new ();

  g_key_file_set_integer (keys, GROUP, "version", VERSION);
  for (gint k = 0; k < N_ENTRIES; k++)
    g_key_file_set_string (keys, GROUP, entry_keys[k], entry_text (self, k));
  for (gint stage = 0; stage < N_STAGES; stage++)
    {
      g_autofree gchar *options = stage_options (self->stages[stage]);

      g_key_file_set_string (keys, GROUP, stage_tables[stage]->name, options);
    }

  g_autofree gchar *text = g_key_file_to_data (keys, NULL, NULL);
  return lat_last_values_save (self->settings, error) && lat_file_save_text (path, text, error);
}

/* News starts with the name of its picture.  */
static void
tell (gpointer data, LatNews news, const gchar *text)
{
  BatchDialog *self = data;
  GtkTreeModel *model = GTK_TREE_MODEL (self->jobs);
  GtkTreeIter row;

  if (news == LAT_NEWS_STARTED)
    lat_window_tell (&self->window, text, FALSE);
  else if (news != LAT_NEWS_WRITTEN)
    lat_note (self->log, "%s", text);
  for (gboolean more = gtk_tree_model_get_iter_first (model, &row);
       more && (news == LAT_NEWS_WRITTEN || news == LAT_NEWS_FAILED);
       more = gtk_tree_model_iter_next (model, &row))
    {
      g_autofree gchar *name = NULL;

      gtk_tree_model_get (model, &row, NAME, &name, -1);
      if (g_str_has_prefix (text, name) && text[strlen (name)] == ':')
        gtk_list_store_set (self->jobs, &row, STATE,
                            news == LAT_NEWS_FAILED ? _ ("failed") : _ ("written"), -1);
    }
}

static gboolean
report (gpointer data, gdouble fraction)
{
  return lat_progress (&((BatchDialog *) data)->window.progress, fraction, NULL);
}

/* The dialog stays open afterwards, to show what happened.  Returns whether the batch ran.  */
static gboolean
run_batch (BatchDialog *self)
{
  g_autofree gchar *text = options_text (self);
  g_autoptr (GError) error = NULL;
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, &error);

  if (!*entry_text (self, IN) || !*entry_text (self, OUT))
    {
      lat_window_tell (&self->window, _ ("Choose both folders first."), TRUE);
      return FALSE;
    }
  plan (self);
  *self->batch
      = (LatBatch){ .host = self->batch->host, .tell = tell, .progress = { report, self } };
  g_string_truncate (self->log, 0);
  lat_window_set_busy (&self->window, TRUE);

  const gboolean ran = options
                       && lat_batch_run (self->batch, entry_text (self, IN), entry_text (self, OUT),
                                         options, &error)
                       && remember_choices (self, &error);
  g_autofree gchar *summary = lat_batch_summary (self->batch),
                   *message = g_strconcat (summary, "\n", self->log->str, NULL);
  lat_window_set_busy (&self->window, FALSE);
  lat_window_tell (&self->window, error ? error->message : message, error || self->batch->n_failed);
  if (ran)
    gtk_button_set_label (GTK_BUTTON (gtk_dialog_get_widget_for_response (
                              GTK_DIALOG (self->window.dialog), GTK_RESPONSE_CANCEL)),
                          _ ("_Close"));
  return ran;
}

static void
copy_script (BatchDialog *self)
{
  g_autoptr (GString) script = g_string_new ("(plug-in-hdr-batch RUN-NONINTERACTIVE");
  g_autofree gchar *options = options_text (self);

  for (gint k = 0; k < N_ENTRIES; k++)
    {
      g_string_append_c (script, ' ');
      lat_text_append_scheme (script, k == MORE ? options : entry_text (self, k));
    }
  g_string_append_c (script, ')');
  lat_window_copy_script (&self->window, script->str);
}

static void
reset (BatchDialog *self)
{
  for (gint stage = 0; stage < N_STAGES; stage++)
    gtk_combo_box_set_active (GTK_COMBO_BOX (self->stages[stage]), 0);
  gtk_entry_set_text (GTK_ENTRY (self->entries[MORE]), "");
  set_settings (self, lat_settings_new (&lat_batch_table));
}

gboolean
lat_batch_dialog (LatBatch *batch, GError **error)
{
  g_autoptr (GString) log = g_string_new (NULL);
  BatchDialog self = { .batch = batch, .log = log };
  gboolean ran = FALSE;

  lat_window_init (&self.window, &lat_batch_table, 1060, 560);
  self.jobs = gtk_list_store_new (N_COLUMNS, G_TYPE_STRING, G_TYPE_STRING, G_TYPE_STRING);
  gtk_box_pack_start (GTK_BOX (self.window.content), make_folders (&self), TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (self.window.content), make_side (&self), FALSE, FALSE, 0);
  recall_choices (&self);
  set_settings (&self, lat_last_values_load (&lat_batch_table, NULL));
  gtk_widget_show_all (self.window.dialog);
  for (gint response; (response = lat_window_wait (&self.window)) != GTK_RESPONSE_CANCEL;)
    if (response == LAT_RESPONSE_RESET)
      reset (&self);
    else if (response == LAT_RESPONSE_SCRIPT)
      copy_script (&self);
    else
      {
        g_clear_handle_id (&self.planning, g_source_remove);
        ran |= run_batch (&self);
      }
  gtk_widget_destroy (self.window.dialog);
  g_clear_handle_id (&self.planning, g_source_remove);
  g_object_unref (self.jobs);
  g_free (self.planned);
  lat_settings_free (self.settings);
  return ran || lat_fail (error, LAT_ERROR_CANCELLED, "%s", _ ("Cancelled."));
}
