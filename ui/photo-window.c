/* HDR Photo and Batch HDR: from a card of brackets to finished pictures, in one window.  */
#include "windows.h"

#include "base/files.h"
#include "batch/choices.h"
#include "develop/deliver.h"
#include "export-dialog.h"
#include "panels/photo-side.h"
#include "preview/charts.h"
#include "settings/last-values.h"
#include "settings/text.h"

static const LatParam no_params[] = { LAT_PARAM_END };

static const LatTable table
    = { .name = "develop",
        .label = N_ ("HDR Photo"),
        .blurb = N_ ("Drop the frames of a bracket, or a folder, on the window. Each bracket keeps "
                     "its own settings, also after the window is closed. Save a JPEG beside the "
                     "frames, export one bracket or all, or open the picture in GIMP. Each tool's "
                     "own dialog has help on its controls."),
        .params = no_params };

typedef struct
{
  LatDialog dialog;
  LatPhotoSide side;
  LatStrip strip;
  LatBatch totals;
  gboolean as_batch;
} PhotoWindow;

static void
analyse (LatAnalysis *analysis, const LatProgress *progress)
{
  lat_analyse_all (analysis, progress);
  if (!analysis->error)
    lat_chart_histogram (analysis);
}

static gboolean
supply (LatDialog *dialog, LatAnalysis *analysis)
{
  PhotoWindow *self = (PhotoWindow *) dialog;
  const LatRecipe present = lat_photo_recipe (dialog);
  g_autoptr (LatRecipe) shown = lat_recipe_copy (&present);

  lat_ledger_note (self->strip.ledger);
  lat_photo_side_update (&self->side);
  lat_framing_panel_uncrop (&self->side.framing, shown->parts[LAT_PART_MERGE]);
  analysis->analyse = analyse;
  analysis->options = lat_recipe_format (shown, TRUE);
  if (!dialog->window.busy)
    gtk_dialog_set_response_sensitive (GTK_DIALOG (dialog->window.dialog), LAT_RESPONSE_EXPORT,
                                       self->strip.groups->len > 0);
  return lat_frames_panel_supply (&self->side.frames, analysis);
}

static gchar *
script (LatDialog *dialog, GString *text)
{
  const PhotoWindow *self = (PhotoWindow *) dialog;
  const LatRecipe present = lat_photo_recipe (dialog);

  if (!self->as_batch)
    {
      lat_frames_panel_script (&self->side.frames, text);
      return lat_recipe_format (&present, FALSE);
    }

  const gboolean has_card = self->strip.groups->len > 0;
  g_autoptr (LatRecipe) general = lat_recipe_transfer (&present, NULL);
  g_autofree gchar *in = has_card ? lat_strip_folder (&self->strip) : NULL,
                   *shown = in ? lat_path_to_argument (in) : NULL,
                   *out = has_card ? lat_export_folder (&self->strip) : NULL;

  lat_text_append_scheme (text, shown ? shown : "");
  lat_text_append_scheme (g_string_append_c (text, ' '), out ? out : "");
  return lat_recipe_format (general, TRUE);
}

static void
on_analysed (LatDialog *dialog)
{
  lat_photo_side_show (&((PhotoWindow *) dialog)->side, dialog->analysis);
}

static void
on_leaving (LatDialog *dialog)
{
  lat_preview_drop_tool (dialog->preview);
  lat_photo_side_show (&((PhotoWindow *) dialog)->side, NULL);
}

/* Saves without asking, so it never replaces an existing file.  */
static gboolean
save_jpeg (PhotoWindow *self)
{
  LatWindow *window = &self->dialog.window;
  const LatAnalysis *awaited = lat_dialog_await (&self->dialog);

  if (!awaited)
    return FALSE;

  g_autoptr (LatDevelopment) development = lat_development_ref (awaited->development);
  const LatGroup *group = lat_strip_current (&self->strip);
  g_autofree gchar *folder = g_path_get_dirname (group->paths->pdata[0]),
                   *first = lat_path_stem (group->paths->pdata[0]),
                   *stem = g_strconcat (first, "-hdr", NULL);
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) notes = g_string_new (NULL);
  g_autoptr (GError) error = NULL;
  LatJob *job = lat_job_new (group, development->options);

  lat_job_name (job, folder, stem, FALSE, taken);

  g_autofree gchar *path = g_build_filename (folder, job->name, NULL),
                   *name = g_filename_display_name (path);

  lat_note (notes, _ ("Saved as '%s'."), name);
  lat_window_set_busy (window, TRUE);

  const gboolean saved
      = lat_deliver (development, development->options->batch->values, NULL, path,
                     (LatExport){ .mark = job->mark, .spares_others = TRUE, .notes = notes },
                     &window->progress, &error);

  lat_window_set_busy (window, FALSE);
  lat_job_free (job);
  if (!saved)
    g_string_printf (notes, "%s\n%s", error->message, _ ("Export can write it to another folder."));
  lat_window_tell (window, notes->str, !saved);
  self->totals.n_written += saved;
  return saved;
}

static gboolean
respond (LatDialog *dialog, gint response)
{
  PhotoWindow *self = (PhotoWindow *) dialog;
  const LatGroup *group = lat_strip_current (&self->strip);
  g_autoptr (GError) error = NULL;

  if (!group)
    return FALSE;
  if (response == LAT_RESPONSE_EXPORT)
    {
      /* Wait for the preview's work to end, so that the export has the memory.  */
      lat_dialog_await (dialog);
      if (!dialog->window.cancelled)
        lat_export_dialog (&self->strip, self->as_batch, &self->totals);
      return FALSE;
    }
  if (!(response == LAT_RESPONSE_SAVE ? save_jpeg (self) : lat_dialog_commit (dialog, NULL)))
    return FALSE;
  lat_ledger_keep (self->strip.ledger, group->paths);
  if (!lat_recipe_remember (lat_ledger_get (self->strip.ledger, group->paths), &error))
    gimp_message (error->message);
  return response == GTK_RESPONSE_OK;
}

static void
build (PhotoWindow *self, const LatDialogHost *host, const LatRecipe *recipe)
{
  static const LatDialogKind kind
      = { .supply = supply, .script = script, .analysed = on_analysed, .respond = respond };
  g_autoptr (LatSettings) grouping = self->as_batch ? lat_last_values_load (&lat_batch_table, NULL)
                                                    : lat_settings_new (&lat_batch_table);
  LatDialog *dialog = &self->dialog;

  lat_window_init (&dialog->window, &table, _ ("_Open in GIMP"));
  lat_window_add_button (&dialog->window, _ ("Save _JPEG"),
                         _ ("Write this picture beside its frames, under a new name"),
                         LAT_RESPONSE_SAVE);
  lat_window_add_button (&dialog->window, _ ("E_xport..."),
                         _ ("Write one bracket or many, in any folder, format and size"),
                         LAT_RESPONSE_EXPORT);
  lat_window_offer_close (&dialog->window);
  lat_window_enlarge (&dialog->window);

  GtkWidget *left = lat_pack (dialog->window.content, lat_column (4));

  lat_dialog_init (dialog, &kind, host,
                   &(LatPreviewButtons){ .alternative = _ ("Flare alo_ne"),
                                         .area = _ ("Sho_w ghosts"),
                                         .has_gains = TRUE,
                                         .has_clipping = TRUE });
  lat_photo_side_init (&self->side, dialog, recipe);
  self->strip = (LatStrip){ .dialog = dialog,
                            .ledger = lat_ledger_new (dialog, recipe),
                            .frames = &self->side.frames,
                            .leaving = on_leaving };
  lat_strip_init (&self->strip, grouping,
                  lat_fold (self->side.column, _ ("Finding brackets"), table.name, "grouping"));
  lat_fill (left, self->strip.gallery->widget);
  lat_fill (left, self->side.gallery->widget);
}

/* The settings that the window starts with.  Of the batch's own settings, only those for HDR
 * screens belong to a picture; the export dialog holds the rest.  */
static LatRecipe *
first_recipe (gboolean as_batch)
{
  g_autofree gchar *options = as_batch ? lat_batch_last_options () : NULL;
  g_autoptr (LatRecipe) parsed = options ? lat_recipe_parse (options, NULL) : NULL,
                        last = parsed ? lat_recipe_copy (parsed) : lat_recipe_recall ();
  LatRecipe *recipe = lat_recipe_transfer (last, NULL);
  const LatBatchSettings *had = last->parts[LAT_PART_OWN]->values;

  lat_settings_free (recipe->parts[LAT_PART_OWN]);
  recipe->parts[LAT_PART_OWN] = lat_settings_new (&lat_batch_table);

  LatBatchSettings *own = recipe->parts[LAT_PART_OWN]->values;

  own->flare = had->flare;
  own->highlights = had->highlights;
  own->gain_map = had->gain_map;
  own->headroom = had->headroom;
  return recipe;
}

static void
open_first (PhotoWindow *self, const GPtrArray *places, const GArray *open)
{
  g_auto (GStrv) choices = lat_batch_choices_load ();
  g_autofree gchar *folder = lat_path_from_argument (choices[LAT_CHOICE_IN]);
  g_autoptr (GPtrArray) last = g_ptr_array_new ();

  for (guint k = 0; places->len == 0 && !self->as_batch && k < open->len; k++)
    {
      const LatOpenBracket *bracket = &g_array_index (open, LatOpenBracket, k);

      for (guint i = 0; i < bracket->paths->len; i++)
        lat_groups_add_frame (self->strip.groups, k, bracket->paths->pdata[i]);
      lat_ledger_set (self->strip.ledger, bracket->paths, bracket->recipe);
    }
  lat_strip_refresh (&self->strip, 0, FALSE);
  if (self->as_batch && g_file_test (folder, G_FILE_TEST_IS_DIR))
    g_ptr_array_add (last, folder);
  lat_strip_open (&self->strip, places->len ? places : last);
}

gboolean
lat_photo_window (const LatDialogHost *host, const GPtrArray *places, const GArray *open,
                  LatBatch *batch, GError **error)
{
  g_autoptr (LatRecipe) recipe = first_recipe (batch != NULL);
  PhotoWindow self = { .as_batch = batch != NULL };

  build (&self, host, recipe);
  open_first (&self, places, open);

  const gboolean opened = lat_dialog_run (&self.dialog, NULL);

  lat_ledger_free (self.strip.ledger);
  lat_strip_clear (&self.strip);
  lat_photo_side_clear (&self.side);
  if (batch)
    *batch = self.totals;
  return opened || (batch && batch->n_written + batch->n_skipped + batch->n_failed > 0)
         || lat_fail (error, LAT_ERROR_CANCELLED, "%s", _ ("Cancelled."));
}
