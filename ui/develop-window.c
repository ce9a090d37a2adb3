/* HDR Photo: from frames to the finished picture in one window.  */
#include "develop/deliver.h"
#include "develop-side.h"
#include "frames-panel.h"

#define RESPONSE_ALL 100 /* hand every bracket to the batch */

static const LatParam no_params[] = { LAT_PARAM_END };

static const LatTable table
    = { .name = "develop",
        .label = N_ ("HDR Photo"),
        .blurb = N_ ("Drop the frames of a bracket, or a folder, on the window. Choose a look if "
                     "you like, and save the JPEG or open the picture in GIMP. "
                     "Where something that moved looks wrong, paint over it with the ghost brush. "
                     "Each tool's own dialog has help on its controls."),
        .params = no_params };

typedef struct
{
  LatDialog dialog;
  LatDevelopSide side;
  LatFramesPanel frames;
  LatGallery *brackets;
  GPtrArray *groups; /* that BRACKETS shows, or NULL */
  gchar *folder;     /* that they are from */
  GPtrArray *offered;
  guint sorting;
  gchar *batch_options; /* set once the user has asked for them all */
} Developer;

static void
list_parts (const LatDialog *dialog, LatSettings *parts[LAT_N_PARTS])
{
  for (gint part = 0; part < LAT_N_PARTS; part++)
    parts[part] = dialog->panes[part].settings;
}

static gchar *
options_of (const LatDialog *dialog, gboolean for_files)
{
  LatSettings *parts[LAT_N_PARTS];

  list_parts (dialog, parts);
  return lat_recipe_format (parts, for_files);
}

static gboolean
supply (LatDialog *dialog, LatOutcome *outcome)
{
  Developer *self = (Developer *) dialog;

  lat_develop_side_update (&self->side);
  outcome->analyse = lat_outcome_analyse_all;
  outcome->options = options_of (dialog, TRUE);
  return lat_loader_supply (&self->frames.loader, outcome);
}

static gchar *
script (LatDialog *dialog, GString *text)
{
  lat_frames_panel_script (&((Developer *) dialog)->frames, text);
  return options_of (dialog, FALSE);
}

static void
on_analysed (LatDialog *dialog)
{
  Developer *self = (Developer *) dialog;

  lat_frame_list_show_merge (self->frames.list, dialog->outcome->merge);
  lat_develop_side_show (&self->side, dialog->outcome->picture);
}

static void
on_bracket (gpointer data, gint index)
{
  Developer *self = data;

  lat_frames_panel_replace (&self->frames, ((LatGroup *) self->groups->pdata[index])->paths);
}

/* Starts with the first that is more than a single shot.  */
static void
show_brackets (Developer *self)
{
  gint first = -1;

  lat_gallery_clear (self->brackets);
  for (guint i = 0; i < self->groups->len; i++)
    {
      GPtrArray *paths = ((LatGroup *) self->groups->pdata[i])->paths;
      g_autofree gchar *name = g_filename_display_basename (paths->pdata[0]),
                       *label = g_strdup_printf ("%s (%u)", name, paths->len),
                       *files = lat_describe_files (paths);
      GtkTreeIter row = lat_gallery_add (self->brackets, label, files);

      lat_thumbnails_add_bracket (self->brackets->thumbnails, &row, paths);
      if (first < 0 && paths->len > 1)
        first = (gint) i;
    }
  lat_gallery_select (self->brackets, MAX (first, 0));
  on_bracket (self, MAX (first, 0));
}

static guint
count_brackets (const GPtrArray *groups)
{
  guint count = 0;

  for (guint i = 0; i < groups->len; i++)
    count += ((LatGroup *) groups->pdata[i])->paths->len > 1;
  return count;
}

/* Files that the user picked are one bracket, unless they plainly are several.  */
static gboolean
sort_offered (gpointer data)
{
  Developer *self = data;
  LatWindow *window = &self->dialog.window;
  g_autoptr (GPtrArray) places = g_steal_pointer (&self->offered);
  g_autoptr (GError) error = NULL;
  gboolean has_folder = FALSE;

  self->sorting = 0;
  for (guint i = 0; i < places->len; i++)
    has_folder |= g_file_test (places->pdata[i], G_FILE_TEST_IS_DIR);
  g_ptr_array_add (places, NULL);
  lat_window_set_busy (window, TRUE);

  g_autoptr (GPtrArray) groups
      = lat_group_card ((const gchar *const *) places->pdata,
                        &(LatGrouping){ .prefer_raw = TRUE, .host = self->dialog.host->loader },
                        &window->progress, &error);
  lat_window_set_busy (window, FALSE);
  g_ptr_array_set_size (places, (gint) places->len - 1);
  if (groups && groups->len == 0 && has_folder)
    lat_fail_read (&error, places->pdata[0], _ ("there are no pictures in it"));
  if (error || !groups)
    {
      lat_window_tell (window, error ? error->message : "", TRUE);
      return G_SOURCE_REMOVE;
    }

  const gboolean several = has_folder ? groups->len > 1 : count_brackets (groups) > 1;
  gtk_widget_set_visible (self->brackets->widget, several);
  if (!several)
    {
      lat_frames_panel_replace (&self->frames,
                                groups->len == 1 ? ((LatGroup *) groups->pdata[0])->paths : places);
      return G_SOURCE_REMOVE;
    }
  g_clear_pointer (&self->groups, g_ptr_array_unref);
  self->groups = g_steal_pointer (&groups);
  g_free (self->folder);
  self->folder = g_file_test (places->pdata[0], G_FILE_TEST_IS_DIR)
                     ? g_strdup (places->pdata[0])
                     : g_path_get_dirname (places->pdata[0]);
  show_brackets (self);
  return G_SOURCE_REMOVE;
}

/* One more file joins the frames; anything else takes their place, once the drop is over.  */
static void
offer (LatDialog *dialog, const GPtrArray *places)
{
  Developer *self = (Developer *) dialog;

  if (places->len == 1 && !g_file_test (places->pdata[0], G_FILE_TEST_IS_DIR))
    lat_frames_panel_add (&self->frames, places);
  else if (!self->sorting)
    {
      self->offered = g_ptr_array_new_with_free_func (g_free);
      for (guint i = 0; i < places->len; i++)
        g_ptr_array_add (self->offered, g_strdup (places->pdata[i]));
      self->sorting = g_idle_add (sort_offered, self);
    }
}

static void
on_folder (LatDialog *dialog)
{
  g_autoptr (GPtrArray) paths
      = lat_choose_files (dialog->window.dialog, _ ("Choose a Folder"),
                          GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, FALSE, NULL);

  if (paths->len)
    offer (dialog, paths);
}

static void
on_all (LatDialog *dialog)
{
  gtk_dialog_response (GTK_DIALOG (dialog->window.dialog), RESPONSE_ALL);
}

static gboolean
save_jpeg (Developer *self)
{
  LatWindow *window = &self->dialog.window;
  const LatOutcome *outcome = lat_dialog_await (&self->dialog);

  if (!outcome)
    return FALSE;

  g_autofree gchar *folder = g_path_get_dirname (self->frames.paths->pdata[0]),
                   *stem = lat_path_stem (self->frames.paths->pdata[0]),
                   *path = g_strconcat (folder, "/", stem, "-hdr.jpg", NULL),
                   *name = g_filename_display_name (path),
                   *question = g_strdup_printf (_ ("'%s' exists already. Replace it?"), name);
  g_autoptr (GString) notes = g_string_new (NULL);
  g_autoptr (GError) error = NULL;
  if (g_file_test (path, G_FILE_TEST_EXISTS)
      && !lat_confirm (window->dialog, question, _ ("_Replace")))
    return FALSE;
  lat_note (notes, _ ("Saved as '%s'."), name);
  lat_window_set_busy (window, TRUE);

  const gboolean saved
      = lat_deliver (outcome->development, outcome->development->options->batch->values, NULL, path,
                     (LatExport){ .mark = table.name, .notes = notes }, &window->progress, &error);
  lat_window_set_busy (window, FALSE);
  lat_window_tell (window, saved ? notes->str : error->message, !saved);
  if (saved)
    lat_window_offer_close (window);
  return saved;
}

static gboolean
respond (LatDialog *dialog, gint response)
{
  Developer *self = (Developer *) dialog;
  g_autoptr (GError) error = NULL;
  LatSettings *parts[LAT_N_PARTS];

  if (response == RESPONSE_ALL)
    {
      g_autoptr (LatSettings) defaults = lat_settings_new (&lat_merge_table);

      lat_settings_keep_job (dialog->panes[LAT_PART_MERGE].settings, defaults);
      self->batch_options = options_of (dialog, TRUE);
    }
  else if (!(response == LAT_RESPONSE_SAVE ? save_jpeg (self) : lat_dialog_commit (dialog, NULL)))
    return FALSE;
  list_parts (dialog, parts);
  if (!lat_recipe_remember (parts, &error))
    gimp_message (error->message);
  return response != LAT_RESPONSE_SAVE;
}

static void
build (Developer *self, const LatDialogHost *host, const LatRecipe *recipe)
{
  static const LatDialogKind kind
      = { .supply = supply, .script = script, .analysed = on_analysed, .respond = respond };
  LatDialog *dialog = &self->dialog;

  lat_window_init (&dialog->window, &table, _ ("Save _JPEG"), _ ("_Open in GIMP"));

  GtkWidget *left = lat_pack (dialog->window.content, lat_column (8));
  lat_dialog_init (dialog, &kind, host, &(LatPreviewButtons){ .overlay = _ ("_What shines") });
  self->brackets = lat_gallery_new (_ ("Brackets"), on_bracket, self);
  lat_button (self->brackets->widget, _ ("Develop _all..."),
              _ ("Hand every bracket to the batch, with these settings"), G_CALLBACK (on_all),
              self);
  gtk_widget_show_all (lat_fill (left, self->brackets->widget));
  gtk_widget_set_no_show_all (self->brackets->widget, TRUE);
  gtk_widget_hide (self->brackets->widget);
  lat_develop_side_init (&self->side, dialog, recipe, left);
  lat_frames_panel_init (&self->frames, dialog, &dialog->panes[LAT_PART_MERGE], NULL);
  self->frames.offer = offer;
  gtk_box_reorder_child (GTK_BOX (self->frames.buttons),
                         lat_button (self->frames.buttons, _ ("_Folder..."), _ ("Choose a Folder"),
                                     G_CALLBACK (on_folder), self),
                         1);
}

gboolean
lat_develop_window (const LatDialogHost *host, const GPtrArray *paths, const LatRecipe *recipe,
                    GError **error)
{
  Developer self = { .dialog.n_panes = 0 };

  build (&self, host, recipe);
  lat_frames_panel_open (&self.frames, NULL);
  if (paths->len)
    offer (&self.dialog, paths);

  gboolean done = lat_dialog_run (&self.dialog, error);
  g_clear_handle_id (&self.sorting, g_source_remove);
  lat_frames_panel_clear (&self.frames);
  lat_develop_side_clear (&self.side);
  if (self.batch_options)
    done = lat_batch_dialog (&(LatBatch){ .host = host->loader, .groups = self.groups },
                             self.folder, self.batch_options, error);
  g_clear_pointer (&self.groups, g_ptr_array_unref);
  g_clear_pointer (&self.offered, g_ptr_array_unref);
  g_free (self.folder);
  g_free (self.batch_options);
  return done;
}
