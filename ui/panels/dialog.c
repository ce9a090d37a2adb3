#include "panels/dialog.h"

#include "settings/last-values.h"
#include "settings/text.h"

#define PULSE_MILLISECONDS 150

static void
analyse (gpointer job, const LatProgress *progress)
{
  ((LatAnalysis *) job)->analyse (job, progress);
}

static void
on_analysed (gpointer owner, gpointer job)
{
  LatDialog *dialog = owner;
  LatAnalysis *analysis = job;

  if (g_error_matches (analysis->error, LAT_ERROR, LAT_ERROR_CANCELLED)
      || analysis->serial <= dialog->answered)
    return;
  dialog->answered = analysis->serial;
  g_clear_error (&dialog->error);
  if (analysis->error && analysis->rough && dialog->loading)
    return;
  if (analysis->error)
    {
      dialog->error = g_error_copy (analysis->error);
      lat_window_tell (&dialog->window, analysis->error->message, TRUE);
      if (!dialog->analysis)
        lat_preview_show (dialog->preview, NULL, NULL);
      return;
    }
  g_clear_pointer (&dialog->analysis, lat_analysis_unref);
  dialog->analysis = lat_analysis_ref (analysis);
  lat_preview_show (dialog->preview, analysis, NULL);
  if (!dialog->window.busy)
    lat_window_tell (&dialog->window, analysis->notes, FALSE);
  if (dialog->kind->analysed)
    dialog->kind->analysed (dialog);
}

static gboolean
pulse (gpointer data)
{
  LatDialog *dialog = data;
  const gboolean working = dialog->answered != dialog->asked || dialog->loading;

  if (working && !dialog->window.busy)
    gtk_progress_bar_pulse (GTK_PROGRESS_BAR (dialog->window.bar));
  gtk_widget_set_visible (dialog->window.bar, working || dialog->window.busy);
  dialog->pulse = working ? dialog->pulse : 0;
  return working;
}

static void
on_change (gpointer data, const LatParam *origin)
{
  LatDialog *dialog = data;
  g_autoptr (LatAnalysis) analysis = lat_analysis_new (dialog->panes[0].settings);

  lat_history_note (dialog->history, dialog->panes, dialog->n_panes, origin);
  analysis->serial = ++dialog->asked;
  if (dialog->kind->supply (dialog, analysis))
    lat_worker_submit (dialog->worker, g_steal_pointer (&analysis));
  else
    {
      dialog->answered = dialog->asked;
      g_clear_pointer (&dialog->analysis, lat_analysis_unref);
    }
  if (!dialog->pulse)
    dialog->pulse = g_timeout_add (PULSE_MILLISECONDS, pulse, dialog);
}

void
lat_dialog_changed (LatDialog *dialog)
{
  on_change (dialog, NULL);
}

void
lat_dialog_set (LatDialog *dialog, LatPane *pane, const gchar *key, const gchar *value)
{
  lat_settings_set (pane->settings, key, value);
  if (!(lat_table_find (pane->settings->table, key)->flags & LAT_NO_CONTROL))
    lat_pane_set (pane, pane->settings);
  lat_dialog_changed (dialog);
}

void
lat_dialog_replace_settings (gpointer data, LatSettings *settings)
{
  LatDialog *dialog = data;
  LatPane *pane = dialog->panes;

  while (pane->settings->table != settings->table)
    pane++;
  lat_pane_set (pane, settings);
  lat_dialog_changed (dialog);
}

/* A number that is still being typed is taken when its field loses the focus.  */
static void
take_typed_number (const LatDialog *dialog)
{
  GtkWidget *focus = gtk_window_get_focus (GTK_WINDOW (dialog->window.dialog));

  if (GTK_IS_SPIN_BUTTON (focus))
    gtk_spin_button_update (GTK_SPIN_BUTTON (focus));
}

static gboolean
on_key (LatDialog *dialog, const GdkEventKey *event)
{
  if (event->keyval != GDK_KEY_z || !(event->state & GDK_CONTROL_MASK) || dialog->window.busy)
    return FALSE;
  take_typed_number (dialog);
  if (lat_history_undo (dialog->history, dialog->panes, dialog->n_panes))
    lat_dialog_changed (dialog);
  return TRUE;
}

void
lat_dialog_init (LatDialog *dialog, const LatDialogKind *kind, const LatDialogHost *host,
                 const LatPreviewButtons *buttons)
{
  static const LatWork work = { analyse, on_analysed, (GDestroyNotify) lat_analysis_unref };

  dialog->kind = kind;
  dialog->host = host;
  if (host->warning)
    lat_window_warn (&dialog->window, host->warning);
  dialog->history = lat_history_new ();
  dialog->worker = lat_worker_new (&work, dialog);
  dialog->preview = lat_preview_new (buttons);
  dialog->centre = lat_fill (dialog->window.content, lat_column (4));
  lat_fill (dialog->centre, lat_preview_widget (dialog->preview));
  g_signal_connect_swapped (dialog->window.dialog, "key-press-event", G_CALLBACK (on_key), dialog);
}

LatPane *
lat_dialog_add_pane (LatDialog *dialog, const LatSettings *settings)
{
  dialog->panes[dialog->n_panes]
      = (LatPane){ .settings = lat_settings_copy (settings), .changed = on_change, .data = dialog };
  return &dialog->panes[dialog->n_panes++];
}

static void
copy_script (LatDialog *dialog)
{
  g_autoptr (GString) script = g_string_new (NULL);

  g_string_append_printf (script, "(%s RUN-NONINTERACTIVE ", dialog->host->procedure);

  g_autofree gchar *options = dialog->kind->script (dialog, script);
  g_string_append_c (script, ' ');
  lat_text_append_scheme (script, options);
  g_string_append_c (script, ')');
  lat_window_copy_script (&dialog->window, script->str);
}

const LatAnalysis *
lat_dialog_await (LatDialog *dialog)
{
  lat_window_set_busy (&dialog->window, TRUE);
  while ((dialog->loading || dialog->answered != dialog->asked) && !dialog->window.cancelled)
    gtk_main_iteration ();
  lat_window_set_busy (&dialog->window, FALSE);
  if (dialog->error)
    lat_window_tell (&dialog->window, dialog->error->message, TRUE);
  return dialog->error || dialog->window.cancelled ? NULL : dialog->analysis;
}

gboolean
lat_dialog_commit (LatDialog *dialog, gpointer result)
{
  const LatAnalysis *analysis = lat_dialog_await (dialog);
  g_autoptr (GError) error = NULL;

  if (!analysis)
    return FALSE;
  if (!result)
    result = analysis->development ? (gpointer) analysis->development
             : analysis->merge     ? (gpointer) analysis->merge
                                   : analysis->filter;
  lat_window_set_busy (&dialog->window, TRUE);

  const gboolean done = dialog->host->commit (dialog->host->data, analysis->settings, result,
                                              &dialog->window.progress, &error);
  lat_window_set_busy (&dialog->window, FALSE);
  if (!done)
    lat_window_tell (&dialog->window, error->message, TRUE);
  else if (dialog->n_panes == 1 && !lat_last_values_save (analysis->settings, &error))
    gimp_message (error->message);
  return done;
}

/* A dialog of one tool keeps its operator.  */
static void
reset (LatDialog *dialog)
{
  for (LatPane *pane = dialog->panes; pane < dialog->panes + dialog->n_panes; pane++)
    {
      const LatSettings *variant = dialog->n_panes == 1 ? pane->settings->variant : NULL;

      lat_pane_set (pane, lat_settings_parse (pane->settings->table,
                                              variant ? variant->table->name : NULL, "", NULL));
    }
  if (dialog->kind->reset)
    dialog->kind->reset (dialog);
  lat_dialog_changed (dialog);
}

gboolean
lat_dialog_run (LatDialog *dialog, GError **error)
{
  gboolean done = FALSE;

  for (gint k = 0; k < dialog->n_panes; k++)
    lat_pane_set (&dialog->panes[k], dialog->panes[k].settings);
  lat_dialog_changed (dialog);
  gtk_widget_show_all (dialog->window.dialog);
  for (gint response;
       !done && (response = lat_window_wait (&dialog->window)) != GTK_RESPONSE_CANCEL;)
    {
      take_typed_number (dialog);
      /* The crop tool shows more than the result has.  */
      if (response != LAT_RESPONSE_SCRIPT)
        lat_preview_drop_tool (dialog->preview);
      if (response == LAT_RESPONSE_RESET)
        reset (dialog);
      else if (response == LAT_RESPONSE_SCRIPT)
        copy_script (dialog);
      else
        done = dialog->kind->respond ? dialog->kind->respond (dialog, response)
                                     : lat_dialog_commit (dialog, NULL);
    }

  /* A field that is destroyed with the focus would still report its number.  */
  gtk_window_set_focus (GTK_WINDOW (dialog->window.dialog), NULL);
  lat_window_close (&dialog->window);
  g_clear_handle_id (&dialog->pulse, g_source_remove);
  lat_worker_close (dialog->worker);
  lat_history_free (dialog->history);
  g_clear_pointer (&dialog->analysis, lat_analysis_unref);
  g_clear_error (&dialog->error);
  for (gint k = 0; k < dialog->n_panes; k++)
    lat_settings_free (dialog->panes[k].settings);
  return done || lat_fail (error, LAT_ERROR_CANCELLED, "%s", _ ("Cancelled."));
}
