#include "export-dialog.h"

#include "base/files.h"
#include "batch/choices.h"
#include "settings/last-values.h"
#include "widgets/memory.h"

#define NAME_FIELD "{name}"
#define ESTIMATE_FROM 0.02 /* of the work; before that any figure would be a guess */

typedef enum
{
  KEEP_BOTH,
  REPLACE,
  SKIP
} Clash;

typedef struct
{
  LatStrip *strip;
  LatPane pane; /* the batch's settings */
  GtkWidget *dialog, *form, *which, *folder, *name, *clash, *bar, *message;
  GString *messages; /* failures and notes */
  gchar *current;
  gint64 started;
  gboolean running, stopped;
} Export;

/* The last folder if it was used for the same brackets, or else one below them.  */
gchar *
lat_export_folder (const LatStrip *strip)
{
  g_auto (GStrv) choices = lat_batch_choices_load ();
  g_autofree gchar *folder = lat_strip_folder (strip),
                   *last = lat_path_from_argument (choices[LAT_CHOICE_IN]),
                   *below = g_build_filename (folder, "HDR", NULL);

  return *choices[LAT_CHOICE_OUT] && lat_same_file (folder, last)
             ? g_strdup (choices[LAT_CHOICE_OUT])
             : lat_path_to_argument (below);
}

/* A bracket's own recipe, with the dialog's format, size and colour space.  */
static LatRecipe *
recipe_for (const Export *self, const LatGroup *group)
{
  LatRecipe *recipe = lat_recipe_copy (lat_ledger_get (self->strip->ledger, group->paths));
  const LatBatchSettings *chosen = self->pane.settings->values,
                         *grouping = self->strip->grouping.settings->values;
  LatBatchSettings *own = recipe->parts[LAT_PART_OWN]->values;

  own->format = chosen->format;
  own->quality = chosen->quality;
  own->size = chosen->size;
  own->space = chosen->space;
  own->series = chosen->series;
  own->count = grouping->count;
  own->prefer = grouping->prefer;
  own->gain_map &= lat_delivery_of (own)->format == LAT_FORMAT_JPEG;
  return recipe;
}

static gchar *
stem_for (const Export *self, const LatGroup *group)
{
  g_autofree gchar *first = lat_path_stem (group->paths->pdata[0]);
  g_auto (GStrv) parts = g_strsplit (gtk_entry_get_text (GTK_ENTRY (self->name)), NAME_FIELD, -1);

  return g_strjoinv (first, parts);
}

static LatJob *
job_for (const Export *self, const LatGroup *group, const gchar *folder, GHashTable *taken,
         GError **error)
{
  const Clash clash = gtk_combo_box_get_active (GTK_COMBO_BOX (self->clash));
  g_autoptr (LatRecipe) recipe = recipe_for (self, group);
  g_autofree gchar *text = lat_recipe_format (recipe, TRUE), *stem = stem_for (self, group),
                   *files = lat_describe_files (group->paths);
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, error);

  if (!options)
    {
      g_prefix_error (error, "%s: ", files);
      return NULL;
    }

  LatJob *job = lat_job_new (group, options);

  lat_job_name (job, folder, stem, clash != KEEP_BOTH, taken);

  g_autofree gchar *path = g_build_filename (folder, job->name, NULL);

  job->done = clash == SKIP && g_file_test (path, G_FILE_TEST_EXISTS);
  lat_ledger_keep (self->strip->ledger, group->paths);
  return job;
}

static void
on_event (gpointer data, LatBatchEvent event, const gchar *text)
{
  Export *self = data;

  if (event == LAT_EVENT_STARTED)
    {
      g_free (self->current);
      self->current = g_strdup (text);
    }
  else if (event != LAT_EVENT_WRITTEN)
    lat_note (self->messages, "%s", text);
}

static gboolean
report (gpointer data, gdouble fraction)
{
  const Export *self = data;
  const gint seconds
      = (gint) ceil ((gdouble) (g_get_monotonic_time () - self->started) / G_USEC_PER_SEC
                     * (1 - fraction) / fmax (fraction, ESTIMATE_FROM));
  g_autofree gchar *text = self->current
                               ? g_strdup_printf (_ ("%s. Time left: %d:%02d"), self->current,
                                                  seconds / 60, seconds % 60)
                               : NULL;

  gtk_label_set_text (GTK_LABEL (self->message), !text                      ? ""
                                                 : fraction < ESTIMATE_FROM ? self->current
                                                                            : text);
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (self->bar), CLAMP (fraction, 0, 1));
  lat_pump_events ();
  return !self->stopped;
}

static void
set_running (Export *self, gboolean running)
{
  self->running = running;
  self->stopped = FALSE;
  self->started = g_get_monotonic_time ();
  gtk_widget_set_sensitive (self->form, !running);
  gtk_dialog_set_response_sensitive (GTK_DIALOG (self->dialog), GTK_RESPONSE_OK, !running);
  gtk_button_set_label (GTK_BUTTON (gtk_dialog_get_widget_for_response (GTK_DIALOG (self->dialog),
                                                                        GTK_RESPONSE_CANCEL)),
                        running ? _ ("_Stop") : _ ("_Cancel"));
}

/* Stores the choices, so that Repeat Last does the same again.  */
static gboolean
remember (const Export *self, GError **error)
{
  g_autoptr (LatRecipe) shown = recipe_for (self, lat_strip_current (self->strip)),
                        general = lat_recipe_transfer (shown, NULL);
  g_autofree gchar *folder = lat_strip_folder (self->strip), *in = lat_path_to_argument (folder),
                   *options = lat_recipe_format (general, FALSE);
  const gchar *choices[LAT_N_CHOICES]
      = { "", "", "", "", options, in ? in : "", gtk_entry_get_text (GTK_ENTRY (self->folder)) };

  g_key_file_set_integer (lat_memory (), "export", "existing",
                          gtk_combo_box_get_active (GTK_COMBO_BOX (self->clash)));
  return lat_batch_choices_save ((gchar *const *) choices, general->parts[LAT_PART_OWN], error)
         && lat_recipe_remember (
             lat_ledger_get (self->strip->ledger, lat_strip_current (self->strip)->paths), error);
}

static gboolean
run_export (Export *self, LatBatch *batch, GError **error)
{
  const gchar *name = gtk_entry_get_text (GTK_ENTRY (self->name));
  g_autofree gchar *folder = lat_path_from_argument (gtk_entry_get_text (GTK_ENTRY (self->folder)));
  g_autoptr (GPtrArray) groups = gtk_combo_box_get_active (GTK_COMBO_BOX (self->which))
                                     ? g_ptr_array_ref (self->strip->groups)
                                     : lat_strip_selection (self->strip),
                        jobs = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_job_free),
                        due = g_ptr_array_new ();
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  if (!g_path_is_absolute (folder))
    return lat_fail (error, LAT_ERROR_OPTION, "%s", _ ("Choose a folder for the pictures."));
  if (!*name || *name == '.' || strpbrk (name, "/\\"))
    return lat_fail (error, LAT_ERROR_OPTION, "%s",
                     _ ("A picture needs a name that has no slash and does not start with a dot."));
  for (guint k = 0; k < groups->len; k++)
    {
      LatJob *job = job_for (self, groups->pdata[k], folder, taken, error);

      if (!job)
        return FALSE;
      g_ptr_array_add (jobs, job);
      if (!job->done)
        g_ptr_array_add (due, job);
    }
  batch->n_skipped = (gint) (jobs->len - due->len);
  set_running (self, TRUE);

  const gboolean done = due->len == 0 || lat_batch_run_jobs (batch, jobs, due, folder, error);

  set_running (self, FALSE);
  return done && remember (self, error);
}

static void
on_browse (const Export *self)
{
  g_autoptr (GPtrArray) paths = lat_choose_files (
      self->dialog, _ ("Choose a Folder"), GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, FALSE, NULL);
  g_autofree gchar *shown = paths->len ? lat_path_to_argument (paths->pdata[0]) : NULL;

  if (shown)
    gtk_entry_set_text (GTK_ENTRY (self->folder), shown);
}

/* Any way of closing the dialog stops an export that is running.  */
static void
on_response (Export *self)
{
  self->stopped = self->running;
}

static void
ignore_change (gpointer data G_GNUC_UNUSED, const LatParam *param G_GNUC_UNUSED)
{
}

static GtkWidget *
add_choice (GtkWidget *form, const gchar *label, const gchar *tooltip, const gchar *const *texts,
            gint active)
{
  GtkWidget *combo = lat_combo ();
  gint count = 0;

  for (; texts[count]; count++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (combo), texts[count]);
  gtk_combo_box_set_active (GTK_COMBO_BOX (combo), CLAMP (active, 0, count - 1));
  lat_labelled_row (form, label, combo, tooltip);
  return combo;
}

static void
build (Export *self, gboolean all_at_first)
{
  static const gchar *const keys[] = { "format", "quality", "size", "space", "series", NULL };
  g_autoptr (GPtrArray) selection = lat_strip_selection (self->strip);
  g_autofree gchar *folder = lat_export_folder (self->strip),
                   *selected = g_strdup_printf (_ ("The selected (%u)"), selection->len),
                   *all = g_strdup_printf (_ ("All (%u)"), self->strip->groups->len);

  self->dialog = gtk_dialog_new_with_buttons (
      _ ("Export"), GTK_WINDOW (self->strip->dialog->window.dialog), GTK_DIALOG_MODAL,
      _ ("_Cancel"), GTK_RESPONSE_CANCEL, _ ("E_xport"), GTK_RESPONSE_OK, NULL);

  GtkWidget *box
      = lat_fill (gtk_dialog_get_content_area (GTK_DIALOG (self->dialog)), lat_column (8));

  self->form = lat_pack (box, lat_column (6));
  self->which
      = add_choice (self->form, _ ("_Brackets"), NULL, (const gchar *[]){ selected, all, NULL },
                    all_at_first && selection->len == 1);
  self->folder
      = g_object_new (GTK_TYPE_ENTRY, "text", folder ? folder : "", "width-chars", 36, NULL);
  lat_button (
      lat_labelled_row (self->form, _ ("Fol_der"), self->folder, _ ("It is made if need be")),
      _ ("Browse..."), _ ("Choose a Folder"), G_CALLBACK (on_browse), self);
  self->name = g_object_new (GTK_TYPE_ENTRY, "text", NAME_FIELD, NULL);
  lat_labelled_row (self->form, _ ("_Name:"), self->name,
                    _ ("{name} stands for the name of the bracket's first frame"));
  self->clash = add_choice (
      self->form, _ ("If it _exists"),
      _ ("Only Latitude's own picture of the same frames is ever replaced"),
      (const gchar *[]){ _ ("Keep both"), _ ("Replace"), _ ("Skip the bracket"), NULL },
      g_key_file_get_integer (lat_memory (), "export", "existing", NULL));
  self->pane = (LatPane){ .front = lat_pack (self->form, lat_column (6)),
                          .favourites = keys,
                          .changed = ignore_change };
  g_object_set_data (G_OBJECT (self->pane.front), "labels",
                     g_object_get_data (G_OBJECT (self->form), "labels"));
  lat_pane_set (&self->pane, lat_last_values_load (&lat_batch_table, NULL));
  self->bar = lat_pack (box, gtk_progress_bar_new ());
  self->message = lat_fill (box, lat_wrapping_label ());
  gtk_widget_set_size_request (self->message, -1, 54);
  gtk_container_set_border_width (GTK_CONTAINER (box), 12);
  g_signal_connect_swapped (self->dialog, "response", G_CALLBACK (on_response), self);
  g_signal_connect (self->dialog, "delete-event", G_CALLBACK (gtk_true), NULL);
  gtk_widget_show_all (self->dialog);
}

void
lat_export_dialog (LatStrip *strip, gboolean all_at_first, LatBatch *totals)
{
  g_autoptr (GString) messages = g_string_new (NULL);
  Export self = { .strip = strip, .messages = messages };

  build (&self, all_at_first);
  for (gboolean done = FALSE;
       !done && gtk_dialog_run (GTK_DIALOG (self.dialog)) == GTK_RESPONSE_OK;)
    {
      LatBatch batch = { .host = strip->dialog->host->loader,
                         .tell = on_event,
                         .progress = { report, &self } };
      g_autoptr (GError) error = NULL;

      /* A number that is still being typed is taken when its field loses the focus.  */
      gtk_window_set_focus (GTK_WINDOW (self.dialog), NULL);
      g_string_truncate (messages, 0);
      done = run_export (&self, &batch, &error);

      g_autofree gchar *summary = lat_batch_summary (&batch),
                       *all = g_strjoin ("\n", summary, messages->str, NULL);

      gtk_label_set_text (GTK_LABEL (self.message), done ? "" : error->message);
      lat_window_tell (&strip->dialog->window, all, batch.n_failed > 0);
      totals->n_written += batch.n_written;
      totals->n_skipped += batch.n_skipped;
      totals->n_failed += batch.n_failed;
    }
  gtk_window_set_focus (GTK_WINDOW (self.dialog), NULL);
  gtk_widget_destroy (self.dialog);
  lat_settings_free (self.pane.settings);
  g_free (self.current);
}
