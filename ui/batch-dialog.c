/* The batch's dialog: two folders, the brackets found, and what to do with them.  */
#include "batch-form.h"
#include "batch-list.h"
#include "loader.h"
#include "settings/last-values.h"
#include "settings/text.h"

#define LEFT_WIDTH 390
#define RIGHT_WIDTH 310
#define ESTIMATE_FROM 0.02 /* of the work; before that any figure would be a guess */

typedef struct
{
  LatDialog dialog;
  LatBatch *batch;
  LatBatchForm form;
  LatBatchList list;
  LatLoader loader;
  gchar *planned; /* what the list was made from */
  guint planning;
  gchar *current; /* the news of the bracket in hand */
  gint64 started; /* when the first one was */
  gboolean ran;
} BatchDialog;

static gchar *
options_of (const BatchDialog *self)
{
  g_auto (GStrv) choices = lat_batch_form_read (&self->form);

  return lat_batch_choices_format (choices, self->dialog.panes->settings);
}

static gchar *
folder_of (const BatchDialog *self, LatBatchChoice which)
{
  return lat_path_from_argument (gtk_entry_get_text (GTK_ENTRY (self->form.fields[which])));
}

/* All that the grouping depends on.  Any other change keeps the user's corrections.  */
static gchar *
grouping_of (const BatchDialog *self, const LatBatchOptions *options)
{
  const LatBatchSettings *own = options->batch->values;
  g_autofree gchar *in = folder_of (self, LAT_CHOICE_IN), *out = folder_of (self, LAT_CHOICE_OUT),
                   *inside = g_strconcat (in, "/", NULL);

  return g_strdup_printf ("%d %d %s %s", own->count, own->prefer, in,
                          g_str_has_prefix (out, inside) ? out : "");
}

static gboolean
plan (gpointer data)
{
  BatchDialog *self = data;
  LatWindow *window = &self->dialog.window;
  g_autofree gchar *text = options_of (self), *in = folder_of (self, LAT_CHOICE_IN),
                   *out = folder_of (self, LAT_CHOICE_OUT);
  g_autoptr (GError) error = NULL;
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, NULL);
  g_autofree gchar *wanted = options ? grouping_of (self, options) : NULL;

  self->planning = 0;
  if (window->busy || !wanted || g_strcmp0 (wanted, self->planned) == 0)
    return G_SOURCE_REMOVE;
  g_free (self->planned);
  self->planned = g_steal_pointer (&wanted);
  lat_window_set_busy (window, TRUE);

  GPtrArray *groups = *in ? lat_batch_group ((const gchar *[]){ in, NULL }, *out ? out : NULL,
                                             options, self->batch->host, &window->progress, &error)
                          : NULL;
  lat_window_set_busy (window, FALSE);
  lat_batch_list_set (&self->list, groups);
  lat_window_tell (window, error ? error->message : "", TRUE);
  return G_SOURCE_REMOVE;
}

static gboolean
supply (LatDialog *dialog, LatOutcome *outcome)
{
  BatchDialog *self = (BatchDialog *) dialog;

  if (!self->planning)
    self->planning = g_idle_add (plan, self);
  outcome->analyse = lat_outcome_analyse_all;
  outcome->options = options_of (self);
  return !dialog->window.busy && lat_loader_supply (&self->loader, outcome);
}

static void
on_form (gpointer dialog)
{
  if (!((LatDialog *) dialog)->window.busy)
    lat_dialog_changed (dialog);
}

static void
on_selected (gpointer data, const LatGroup *group)
{
  lat_loader_start (&((BatchDialog *) data)->loader, group ? group->paths : NULL,
                    _ ("Choose a folder of brackets"));
}

static void
tell (gpointer data, LatNews news, const gchar *text)
{
  BatchDialog *self = data;

  if (news != LAT_NEWS_STARTED)
    return;
  if (!self->current)
    self->started = g_get_monotonic_time ();
  g_free (self->current);
  self->current = g_strdup (text);
}

static void
record (gpointer data, const LatJobResult *ending)
{
  lat_batch_list_show_ending (&((BatchDialog *) data)->list, ending);
}

static gboolean
report (gpointer data, gdouble fraction)
{
  BatchDialog *self = data;

  if (self->current)
    {
      const gint seconds
          = (gint) ceil ((gdouble) (g_get_monotonic_time () - self->started) / G_USEC_PER_SEC
                         * (1 - fraction) / fmax (fraction, ESTIMATE_FROM));
      g_autofree gchar *text = g_strdup_printf (_ ("%s. Time left: %d:%02d"), self->current,
                                                seconds / 60, seconds % 60);

      lat_window_tell (&self->dialog.window, fraction < ESTIMATE_FROM ? self->current : text,
                       FALSE);
    }
  return lat_progress (&self->dialog.window.progress, fraction, NULL);
}

/* The dialog stays open afterwards, to show what happened.  */
static gboolean
respond (LatDialog *dialog, gint response G_GNUC_UNUSED)
{
  BatchDialog *self = (BatchDialog *) dialog;
  g_auto (GStrv) choices = lat_batch_form_read (&self->form);
  g_autofree gchar *text = options_of (self), *in = folder_of (self, LAT_CHOICE_IN),
                   *out = folder_of (self, LAT_CHOICE_OUT);
  g_autoptr (GError) error = NULL;
  g_autoptr (LatBatchOptions) options = lat_batch_options_parse (text, &error);

  if (!*in || !*out)
    {
      lat_window_tell (&dialog->window, _ ("Choose both folders first."), TRUE);
      return FALSE;
    }
  g_clear_handle_id (&self->planning, g_source_remove);
  plan (self);
  lat_dialog_await (dialog);
  *self->batch = (LatBatch){ .host = self->batch->host,
                             .tell = tell,
                             .record = record,
                             .progress = { report, self },
                             .groups = self->list.groups };
  g_clear_pointer (&self->current, g_free);
  lat_window_set_busy (&dialog->window, TRUE);

  const gboolean ran = options && lat_batch_run (self->batch, in, out, options, &error)
                       && lat_batch_choices_save (choices, dialog->panes->settings, &error);
  g_autofree gchar *summary = lat_batch_summary (self->batch);
  lat_window_set_busy (&dialog->window, FALSE);
  lat_window_tell (&dialog->window, error ? error->message : summary,
                   error || self->batch->n_failed);
  self->batch->groups = NULL;
  self->ran |= ran;
  if (ran)
    lat_window_offer_close (&dialog->window);
  return FALSE;
}

static gchar *
script (LatDialog *dialog, GString *text)
{
  g_auto (GStrv) choices = lat_batch_form_read (&((BatchDialog *) dialog)->form);

  lat_text_append_scheme (text, choices[LAT_CHOICE_IN]);
  lat_text_append_scheme (g_string_append_c (text, ' '), choices[LAT_CHOICE_OUT]);
  return options_of ((BatchDialog *) dialog);
}

static void
reset (LatDialog *dialog)
{
  lat_batch_form_reset (&((BatchDialog *) dialog)->form);
}

static void
on_show_pictures (BatchDialog *self)
{
  g_autofree gchar *out = folder_of (self, LAT_CHOICE_OUT);
  g_autoptr (GFile) folder = g_file_new_for_path (out);
  g_autofree gchar *uri = g_file_get_uri (folder);
  g_autoptr (GError) error = NULL;

  if (!*out)
    lat_window_tell (&self->dialog.window, _ ("Choose both folders first."), TRUE);
  else if (!g_app_info_launch_default_for_uri (uri, NULL, &error))
    lat_window_tell (&self->dialog.window, error->message, TRUE);
}

static void
build (BatchDialog *self, const LatDialogHost *host, gchar *const *choices, const LatSettings *own)
{
  static const LatDialogKind kind
      = { .supply = supply, .script = script, .respond = respond, .reset = reset };
  LatDialog *dialog = &self->dialog;

  lat_window_init (&dialog->window, &lat_batch_table, NULL, _ ("_OK"));

  GtkWidget *left = lat_pack (dialog->window.content, lat_column (6));
  lat_dialog_init (dialog, &kind, host, &(LatPreviewButtons){ .overlay = _ ("What shines") });

  GtkWidget *right = lat_pack (dialog->window.content, lat_column (12));
  LatPane *pane = lat_dialog_add_pane (dialog, own);
  gtk_widget_set_size_request (left, LEFT_WIDTH, -1);
  gtk_widget_set_size_request (right, RIGHT_WIDTH, -1);
  lat_batch_form_init (&self->form, left, lat_pack (right, lat_column (6)), choices, on_form, self);
  pane->basic = lat_pack (right, lat_column (6));
  pane->advanced = lat_fold (right, _ ("_Advanced"), lat_batch_table.name, "advanced");
  lat_fill (right, lat_column (0));
  lat_button (right, _ ("Open the pictures' folder"), NULL, G_CALLBACK (on_show_pictures), self);
  lat_batch_list_init (&self->list, on_selected, self);
  lat_fill (left, self->list.widget);
  self->loader = (LatLoader){ .dialog = dialog, .rough_suffices = TRUE };
  lat_loader_init (&self->loader);
}

/* The one-step window's settings stand as more options, and the pictures go below the brackets.  */
static void
take_over (gchar **choices, const gchar *folder, const gchar *options)
{
  g_autofree gchar *uri
      = g_utf8_validate (folder, -1, NULL) ? NULL : g_filename_to_uri (folder, NULL, NULL);

  for (gint k = 0; k < LAT_N_CHOICES; k++)
    {
      g_free (choices[k]);
      choices[k] = k >= LAT_CHOICE_IN
                       ? g_strconcat (uri ? uri : folder, k == LAT_CHOICE_OUT ? "/HDR" : NULL, NULL)
                       : g_strdup (k == LAT_CHOICE_MORE ? options : "");
    }
}

gboolean
lat_batch_dialog (LatBatch *batch, const gchar *folder, const gchar *options, GError **error)
{
  const LatDialogHost host = { .procedure = "plug-in-hdr-batch", .loader = batch->host };
  g_autoptr (LatSettings) own = folder ? lat_settings_new (&lat_batch_table)
                                       : lat_last_values_load (&lat_batch_table, NULL);
  g_auto (GStrv) choices = lat_batch_choices_load ();
  BatchDialog self = { .batch = batch };

  if (folder)
    take_over (choices, folder, options);
  build (&self, &host, choices, own);
  if (folder)
    {
      self.planned = grouping_of (&self, &(LatBatchOptions){ .batch = own });
      lat_batch_list_set (&self.list, g_ptr_array_ref (batch->groups));
    }
  lat_dialog_run (&self.dialog, NULL);
  g_clear_handle_id (&self.planning, g_source_remove);
  lat_loader_clear (&self.loader);
  g_free (self.planned);
  g_free (self.current);
  return self.ran || lat_fail (error, LAT_ERROR_CANCELLED, "%s", _ ("Cancelled."));
}
