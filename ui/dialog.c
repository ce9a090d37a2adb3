#include "dialog.h"

#include "controls.h"
#include "preset-bar.h"
#include "settings/presets.h"
#include "settings/text.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

/* Fits a screen of 1366 by 768, with a panel and a title bar.  */
#define WIDTH 1240
#define HEIGHT 690
#define SIDE_WIDTH 370
#define PULSE_MILLISECONDS 150

static void
analyse (gpointer job, const LatProgress *progress)
{
  ((LatOutcome *) job)->analyse (job, progress);
}

static void
on_analysed (gpointer owner, gpointer job)
{
  LatDialog *dialog = owner;
  LatOutcome *outcome = job;

  if (g_error_matches (outcome->error, LAT_ERROR, LAT_ERROR_CANCELLED)
      || outcome->serial <= dialog->answered)
    return;
  dialog->answered = outcome->serial;
  g_clear_error (&dialog->error);
  if (outcome->error)
    {
      dialog->error = g_error_copy (outcome->error);
      lat_window_tell (&dialog->window, outcome->error->message, TRUE);
      if (!dialog->outcome)
        lat_preview_show (dialog->preview, NULL, NULL);
      return;
    }
  g_clear_pointer (&dialog->outcome, lat_outcome_unref);
  dialog->outcome = lat_outcome_ref (outcome);
  lat_preview_show (dialog->preview, outcome, NULL);
  lat_plot_set_chart (dialog->plot, &outcome->chart);
  lat_window_tell (&dialog->window, outcome->notes, FALSE);
  if (dialog->kind->analysed)
    dialog->kind->analysed (dialog);
}

static gboolean
pulse (gpointer data)
{
  LatDialog *dialog = data;
  const gboolean working = dialog->answered != dialog->asked;

  if (working)
    gtk_progress_bar_pulse (GTK_PROGRESS_BAR (dialog->window.bar));
  gtk_widget_set_visible (dialog->window.bar, working || dialog->window.busy);
  dialog->pulse = working ? dialog->pulse : 0;
  return working;
}

static void
show_curve_file (LatDialog *dialog)
{
  g_autofree gchar *path = lat_param_format (
      lat_table_find (dialog->settings->table, dialog->file_key), dialog->settings->values);
  g_autofree gchar *name = g_filename_display_name (path),
                   *tooltip = g_strdup_printf (_ ("Stop using '%s'"), name);

  gtk_widget_set_sensitive (dialog->forget_file, *path != '\0');
  gimp_help_set_help_data (dialog->forget_file, *path ? tooltip : NULL, NULL);
}

void
lat_dialog_changed (LatDialog *dialog)
{
  g_autoptr (LatOutcome) outcome = lat_outcome_new (dialog->settings);

  lat_preset_bar_forget (dialog->presets);
  if (dialog->file_key)
    show_curve_file (dialog);
  outcome->serial = ++dialog->asked;
  if (!dialog->kind->supply (dialog, outcome))
    {
      dialog->answered = dialog->asked;
      g_clear_pointer (&dialog->outcome, lat_outcome_unref);
      return;
    }
  lat_worker_submit (dialog->worker, g_steal_pointer (&outcome));
  if (!dialog->pulse)
    dialog->pulse = g_timeout_add (PULSE_MILLISECONDS, pulse, dialog);
}

static void
on_control (gpointer dialog)
{
  lat_dialog_changed (dialog);
}

void
lat_dialog_replace_settings (LatDialog *dialog, LatSettings *settings)
{
  lat_empty_box (dialog->basic);
  lat_empty_box (dialog->advanced);
  g_clear_pointer (&dialog->settings, lat_settings_free);
  dialog->settings = settings;
  lat_controls_add (dialog->basic, dialog->advanced, settings, on_control, dialog);
  if (dialog->kind->settings_replaced)
    dialog->kind->settings_replaced (dialog);
  lat_dialog_changed (dialog);
}

static void
on_load_curve (LatDialog *dialog)
{
  GSList *paths = lat_choose_files (dialog->window.dialog, _ ("Load a Curve"),
                                    GTK_FILE_CHOOSER_ACTION_OPEN, FALSE, NULL);

  if (paths)
    {
      lat_settings_set (dialog->settings, dialog->file_key, paths->data);
      lat_dialog_changed (dialog);
    }
  g_slist_free_full (paths, g_free);
}

static void
on_forget_curve (LatDialog *dialog)
{
  lat_settings_set (dialog->settings, dialog->file_key, "");
  lat_dialog_changed (dialog);
}

static void
on_save_curve (LatDialog *dialog)
{
  g_autofree gchar *suggestion
      = g_strdup_printf ("%.*s.txt", (gint) strcspn (dialog->file_key, "-"), dialog->file_key);
  GSList *paths = dialog->outcome
                      ? lat_choose_files (dialog->window.dialog, _ ("Save the Curve"),
                                          GTK_FILE_CHOOSER_ACTION_SAVE, FALSE, suggestion)
                      : NULL;
  g_autoptr (GError) error = NULL;

  if (paths && dialog->outcome && !dialog->kind->save_curve (dialog->outcome, paths->data, &error))
    lat_window_tell (&dialog->window, error->message, TRUE);
  g_slist_free_full (paths, g_free);
}

void
lat_dialog_add_curve_file (LatDialog *dialog, const gchar *key)
{
  dialog->file_key = key;
  lat_button (dialog->under_plot, _ ("Load..."), _ ("Use a saved curve in place of this one"),
              G_CALLBACK (on_load_curve), dialog);
  lat_button (dialog->under_plot, _ ("Save..."), _ ("Write this curve to a text file"),
              G_CALLBACK (on_save_curve), dialog);
  dialog->forget_file
      = lat_button (dialog->under_plot, _ ("Unload"), NULL, G_CALLBACK (on_forget_curve), dialog);
}

static GtkWidget *
make_side (LatDialog *dialog, const gchar *plot_title)
{
  GtkWidget *side = gtk_vbox_new (FALSE, 8), *frame = gimp_frame_new (plot_title),
            *chart = gtk_vbox_new (FALSE, 4);
  GtkWidget *controls = gtk_vbox_new (FALSE, 8),
            *expander = gtk_expander_new_with_mnemonic (_ ("_Advanced"));

  dialog->presets = lat_preset_bar_new (dialog);
  dialog->plot = lat_plot_new ();
  dialog->under_plot = gtk_hbox_new (FALSE, 4);
  dialog->basic = gtk_vbox_new (FALSE, 4);
  dialog->advanced = gtk_vbox_new (FALSE, 4);
  gtk_box_pack_start (GTK_BOX (chart), dialog->plot, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (chart), dialog->under_plot, FALSE, FALSE, 0);
  gtk_container_add (GTK_CONTAINER (frame), chart);
  gtk_expander_set_spacing (GTK_EXPANDER (expander), 4);
  gtk_container_add (GTK_CONTAINER (expander), dialog->advanced);
  gtk_box_pack_start (GTK_BOX (controls), dialog->basic, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (controls), expander, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (side), dialog->presets, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (side), frame, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (side), lat_scrolled (controls, GTK_SHADOW_NONE), TRUE, TRUE, 0);
  gtk_widget_set_size_request (dialog->presets, SIDE_WIDTH, -1);
  return side;
}

void
lat_dialog_init (LatDialog *dialog, const LatDialogKind *kind, const LatDialogHost *host,
                 const LatSettings *settings, LatPreview *preview, const gchar *plot_title)
{
  static const LatWork work = { analyse, on_analysed, (GDestroyNotify) lat_outcome_unref };

  lat_window_init (&dialog->window, settings->table, WIDTH, HEIGHT);
  dialog->kind = kind;
  dialog->host = host;
  dialog->settings = lat_settings_copy (settings);
  dialog->worker = lat_worker_new (&work, dialog);
  dialog->preview = preview;
  dialog->left = gtk_vbox_new (FALSE, 8);
  gtk_box_pack_start (GTK_BOX (dialog->left), lat_preview_widget (preview), TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (dialog->window.content), dialog->left, TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (dialog->window.content), make_side (dialog, plot_title), FALSE,
                      FALSE, 0);
}

static void
copy_script (LatDialog *dialog)
{
  g_autoptr (GString) script = g_string_new (NULL);
  g_autofree gchar *options = lat_settings_format (dialog->settings, LAT_WRITE_CHANGES);

  g_string_append_printf (script, "(%s RUN-NONINTERACTIVE ", dialog->host->procedure);
  dialog->kind->script_arguments (dialog, script);
  g_string_append_c (script, ' ');
  lat_text_append_scheme (script, options);
  g_string_append_c (script, ')');
  lat_window_copy_script (&dialog->window, script->str);
}

/* What goes into GIMP is the very analysis that the preview shows.  */
static gboolean
commit (LatDialog *dialog)
{
  g_autoptr (GError) error = NULL;
  gboolean done = FALSE;

  lat_window_set_busy (&dialog->window, TRUE);
  while (dialog->answered != dialog->asked && !dialog->window.cancelled)
    gtk_main_iteration ();
  if (dialog->outcome && !dialog->error && !dialog->window.cancelled)
    {
      const LatOutcome *outcome = dialog->outcome;

      done = dialog->host->commit (dialog->host->data, outcome->settings,
                                   outcome->merge ? (gpointer) outcome->merge : outcome->filter,
                                   &dialog->window.progress, &error);
    }
  lat_window_set_busy (&dialog->window, FALSE);
  if (error || dialog->error)
    lat_window_tell (&dialog->window, (error ? error : dialog->error)->message, TRUE);
  return done;
}

gboolean
lat_dialog_run (LatDialog *dialog, GError **error)
{
  gboolean done = FALSE;

  lat_dialog_replace_settings (dialog, g_steal_pointer (&dialog->settings));
  gtk_widget_show_all (dialog->window.dialog);
  for (gint response;
       !done && (response = lat_window_wait (&dialog->window)) != GTK_RESPONSE_CANCEL;)
    if (response == LAT_RESPONSE_RESET)
      lat_dialog_replace_settings (
          dialog,
          lat_settings_parse (
              dialog->settings->table,
              dialog->settings->variant ? dialog->settings->variant->table->name : NULL, "", NULL));
    else if (response == LAT_RESPONSE_SCRIPT)
      copy_script (dialog);
    else
      done = commit (dialog);

  g_autoptr (GError) not_saved = NULL;
  if (done && !lat_last_values_save (dialog->settings, &not_saved))
    gimp_message (not_saved->message);
  g_clear_handle_id (&dialog->pulse, g_source_remove);
  lat_worker_close (dialog->worker);
  gtk_widget_destroy (dialog->window.dialog);
  g_clear_pointer (&dialog->outcome, lat_outcome_unref);
  g_clear_error (&dialog->error);
  lat_settings_free (dialog->settings);
  return done || lat_fail (error, LAT_ERROR_CANCELLED, "%s", _ ("Cancelled."));
}
