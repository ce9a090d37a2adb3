/* The dialog of Merge Exposures to HDR, for files and for layers.  */
#include "dialog.h"

#include "controls.h"
#include "frame-list.h"
#include "settings/text.h"

#include <libgimp/gimp.h>
#include <libgimp/gimpui.h>

typedef struct
{
  LatDialog dialog;
  LatFrameList *list;
  GPtrArray *frames; /* NULL while there is nothing to merge */
  GPtrArray *paths;  /* NULL for layers */
  LatHostLoader loader;
  guint loading; /* the idle source that will load the paths, or 0 */
} MergeDialog;

static gboolean
supply (LatDialog *dialog, LatOutcome *outcome)
{
  const MergeDialog *self = (MergeDialog *) dialog;

  outcome->analyse = lat_outcome_analyse_merge;
  outcome->frames = self->frames ? g_ptr_array_ref (self->frames) : NULL;
  outcome->earlier = dialog->outcome ? lat_merge_ref (dialog->outcome->merge) : NULL;
  return self->frames != NULL;
}

static void
script_arguments (LatDialog *dialog, GString *script)
{
  const GPtrArray *paths = ((MergeDialog *) dialog)->paths;

  if (!paths)
    {
      g_string_append (script, "image layer");
      return;
    }
  g_string_append_printf (script, "%u '(", paths->len);
  for (guint i = 0; i < paths->len; i++)
    {
      g_autofree gchar *uri = g_utf8_validate (paths->pdata[i], -1, NULL)
                                  ? NULL
                                  : g_filename_to_uri (paths->pdata[i], NULL, NULL);

      g_string_append (script, i ? " " : "");
      lat_text_append_scheme (script, uri ? uri : paths->pdata[i]);
    }
  g_string_append_c (script, ')');
}

static void
on_analysed (LatDialog *dialog)
{
  lat_frame_list_show_merge (((MergeDialog *) dialog)->list, dialog->outcome->merge);
}

static gboolean
save_response (const LatOutcome *outcome, const gchar *path, GError **error)
{
  return lat_response_save (&outcome->merge->response, path, error);
}

static void
on_edited (gpointer data, const gchar *key, const gchar *value)
{
  LatDialog *dialog = data;

  lat_settings_set (dialog->settings, key, value);
  lat_dialog_changed (dialog);
}

static void
forget_corrections (MergeDialog *self)
{
  lat_settings_set (self->dialog.settings, "times", "");
  on_edited (self, "reference", "auto");
}

/* On the GTK thread, since GIMP may have to load some.  A file that fails stays in the list, to be
 * removed.  */
static gboolean
load_paths (gpointer data)
{
  MergeDialog *self = data;
  LatWindow *window = &self->dialog.window;
  g_autoptr (GPtrArray) names = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GError) error = NULL;

  self->loading = 0;
  g_clear_pointer (&self->frames, g_ptr_array_unref);
  lat_dialog_changed (&self->dialog);
  g_clear_error (&self->dialog.error);
  lat_preview_show (self->dialog.preview, NULL,
                    self->paths->len ? NULL
                                     : _ ("Add the frames of one bracket, or drop them here"));
  lat_window_set_busy (window, TRUE);
  lat_progress (&window->progress, 0, NULL);

  g_autoptr (GPtrArray) files
      = self->paths->len ? lat_bracket_inspect ((const gchar *const *) self->paths->pdata,
                                                (gint) self->paths->len, &error)
                         : NULL;
  self->frames = files ? lat_bracket_load (files, self->loader, &window->progress, &error) : NULL;
  lat_window_set_busy (window, FALSE);
  for (guint i = 0; i < self->paths->len; i++)
    g_ptr_array_add (names, g_filename_display_basename (self->paths->pdata[i]));
  lat_frame_list_set_frames (self->list, names, self->frames);
  lat_window_tell (window, error ? error->message : "", TRUE);
  gtk_dialog_set_response_sensitive (GTK_DIALOG (window->dialog), GTK_RESPONSE_OK,
                                     self->frames != NULL);
  lat_dialog_changed (&self->dialog);
  return G_SOURCE_REMOVE;
}

static void
load_soon (MergeDialog *self)
{
  if (!self->loading)
    self->loading = g_idle_add (load_paths, self);
}

/* Takes PATHS over.  */
static void
add_paths (MergeDialog *self, GSList *paths)
{
  if (!paths)
    return;
  for (const GSList *path = paths; path; path = path->next)
    g_ptr_array_add (self->paths, path->data);
  g_slist_free (paths);
  g_clear_pointer (&self->frames, g_ptr_array_unref);
  forget_corrections (self);
  load_soon (self);
}

static void
on_add (MergeDialog *self)
{
  add_paths (self, lat_choose_files (self->dialog.window.dialog, _ ("Add Frames"),
                                     GTK_FILE_CHOOSER_ACTION_OPEN, TRUE, NULL));
}

static void
on_drop (GtkWidget *widget G_GNUC_UNUSED, GdkDragContext *context G_GNUC_UNUSED,
         gint x G_GNUC_UNUSED, gint y G_GNUC_UNUSED, GtkSelectionData *dropped,
         guint info G_GNUC_UNUSED, guint time G_GNUC_UNUSED, MergeDialog *self)
{
  g_auto (GStrv) uris = gtk_selection_data_get_uris (dropped);
  GSList *paths = NULL;

  for (gchar **uri = uris; uri && *uri && !self->dialog.window.busy; uri++)
    {
      gchar *path = g_filename_from_uri (*uri, NULL, NULL);

      if (path)
        paths = g_slist_append (paths, path);
    }
  add_paths (self, paths);
}

static void
on_remove (MergeDialog *self)
{
  const gint index = lat_frame_list_selected (self->list);

  if (index < 0 || index >= (gint) self->paths->len)
    return;
  g_ptr_array_remove_index (self->paths, index);
  g_clear_pointer (&self->frames, g_ptr_array_unref);
  forget_corrections (self);
  load_soon (self);
}

static void
build (MergeDialog *self, const LatDialogHost *host, const LatSettings *settings)
{
  static const LatDialogKind kind = { supply, script_arguments, NULL, on_analysed, save_response };
  LatDialog *dialog = &self->dialog;

  gimp_ui_init ("latitude", FALSE);
  lat_dialog_init (dialog, &kind, host, settings,
                   lat_preview_new (TRUE, LAT_EXTRA_OVERLAY, _ ("Sho_w ghosts")),
                   _ ("Camera response: stops by code"));
  lat_dialog_add_curve_file (dialog, "response-file");

  GtkWidget *row = gtk_hbox_new (FALSE, 6), *buttons = gtk_vbox_new (FALSE, 4);
  self->list = lat_frame_list_new (on_edited, self);
  gtk_box_pack_start (GTK_BOX (row), lat_frame_list_widget (self->list), TRUE, TRUE, 0);
  gtk_box_pack_start (GTK_BOX (row), buttons, FALSE, FALSE, 0);
  gtk_box_pack_start (GTK_BOX (dialog->left), row, FALSE, FALSE, 0);
  if (self->paths)
    {
      lat_button (buttons, _ ("A_dd..."),
                  _ ("Choose frames; they can also be dropped on this window"), G_CALLBACK (on_add),
                  self);
      lat_button (buttons, _ ("Re_move"), _ ("Take the selected frame out of the list"),
                  G_CALLBACK (on_remove), self);
    }
  lat_button (buttons, _ ("A_utomatic"),
              _ ("Forget the corrected exposures and the chosen reference"),
              G_CALLBACK (forget_corrections), self);
}

static gboolean
run (MergeDialog *self, GError **error)
{
  const gboolean done = lat_dialog_run (&self->dialog, error);

  g_clear_handle_id (&self->loading, g_source_remove);
  g_clear_pointer (&self->frames, g_ptr_array_unref);
  return done;
}

gboolean
lat_merge_files_dialog (const LatDialogHost *host, GPtrArray *paths, LatHostLoader loader,
                        const LatSettings *settings, GError **error)
{
  MergeDialog self = { .paths = paths, .loader = loader };

  build (&self, host, settings);
  gtk_drag_dest_set (self.dialog.window.dialog, GTK_DEST_DEFAULT_ALL, NULL, 0, GDK_ACTION_COPY);
  gtk_drag_dest_add_uri_targets (self.dialog.window.dialog);
  g_signal_connect (self.dialog.window.dialog, "drag-data-received", G_CALLBACK (on_drop), &self);
  load_soon (&self);
  return run (&self, error);
}

gboolean
lat_merge_layers_dialog (const LatDialogHost *host, GPtrArray *frames, const LatSettings *settings,
                         GError **error)
{
  MergeDialog self = { .frames = g_ptr_array_ref (frames) };
  g_autoptr (GPtrArray) names = g_ptr_array_new ();

  build (&self, host, settings);
  for (guint i = 0; i < frames->len; i++)
    g_ptr_array_add (names, ((LatFrame *) frames->pdata[i])->name);
  lat_frame_list_set_frames (self.list, names, frames);
  return run (&self, error);
}
