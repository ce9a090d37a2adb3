/* The procedure plug-in-hdr-develop, which turns one bracket into a finished image.  */
#include "develop.h"

#include "base/files.h"
#include "record.h"
#include "procedure.h"

#include "develop/chain.h"
#include "develop/recipe.h"
#include "caller.h"
#include "windows.h"
#include "images.h"
#include "merge-files.h"
#include "merge-output.h"
#include "stack.h"

/* Adds a layer for each tool above LAYER.  Returns the top one, or LAT_NONE.  */
static LatItem
add_stages (LatItem layer, const LatDevelopment *development, const LatProgress *progress,
            GError **error)
{
  g_autoptr (LatStack) stack = lat_stack_new (gimp_item_get_image (layer));
  LatInput input = { .layer = layer, .picture = development->merged };

  for (gint stage = 0; stage < LAT_N_TOOLS && input.layer != LAT_NONE; stage++)
    {
      const LatSettings *settings = development->options->tools[stage];
      const LatFilter *filter = development->filters[stage];
      const LatTool *tool = lat_tools[stage];

      if (!filter)
        continue;
      if (tool->save_files && !tool->save_files (filter, settings, error))
        return LAT_NONE;
      input.layer = lat_stack_add (stack, &input, settings, filter, LAT_NONE, progress, error);
      input.picture = development->scene;
      input.pending = tool->for_display ? filter : NULL;
    }
  if (input.layer != LAT_NONE)
    lat_stack_insert (stack);
  return input.layer;
}

static gboolean
build_image (LatCall *call, const LatDevelopment *development, const LatProgress *progress,
             GError **error)
{
  const LatSource *merged = &development->merged->source;
  LatStage part;

  lat_stage (&part, 0, 0.5, progress);

  LatItem layer
      = development->merge
            ? lat_merge_to_new_image (development->merge, merged, &part.progress, error)
            : lat_image_new_with_layer (merged, GIMP_RGB, FALSE, "HDR", &part.progress, error);
  if (layer == LAT_NONE)
    return FALSE;

  LatImage image = gimp_item_get_image (layer);
  if (!development->merge)
    lat_image_adopt_file_metadata (image, &development->provenance, merged);
  call->layer = add_stages (layer, development, lat_stage (&part, 0.5, 1, progress), error);
  if (call->layer == LAT_NONE)
    {
      gimp_image_delete (image);
      return FALSE;
    }
  lat_image_name_after (image, ((const LatFrame *) development->frames->pdata[0])->path);
  lat_image_release (image, call->mode);
  return TRUE;
}

static gboolean
commit (gpointer call, const LatSettings *settings G_GNUC_UNUSED, gpointer analysis,
        const LatProgress *progress, GError **error)
{
  return build_image (call, analysis, progress, error);
}

static void
clear_bracket (gpointer data)
{
  g_ptr_array_unref (((LatOpenBracket *) data)->paths);
  lat_recipe_free (((LatOpenBracket *) data)->recipe);
}

/* Adds the bracket that LAYER was made from, with the settings of each layer on the way to it.  */
static gboolean
add_bracket (GArray *open, LatItem layer)
{
  LatItem merged = lat_record_find (layer, &lat_merge_table);
  g_auto (LatRecord) merge = merged == LAT_NONE ? (LatRecord){ 0 } : lat_record_read (merged);

  if (!merge.files || !*merge.files)
    return FALSE;

  const LatOpenBracket bracket = { g_ptr_array_new_with_free_func (g_free), lat_recipe_new () };

  for (gchar **uri = merge.files; *uri; uri++)
    g_ptr_array_add (bracket.paths, lat_path_from_argument (*uri));
  for (gint part = 0; part < LAT_N_PARTS; part++)
    {
      if (part == LAT_PART_OWN)
        continue;

      const LatTable *table = bracket.recipe->parts[part]->table;
      LatItem made = lat_record_find (layer, table);
      g_auto (LatRecord) record = made == LAT_NONE ? (LatRecord){ 0 } : lat_record_read (made);
      LatSettings *settings = lat_record_settings (&record, table);

      if (!settings)
        continue;
      lat_settings_free (bracket.recipe->parts[part]);
      bracket.recipe->parts[part] = settings;
      lat_recipe_switch (bracket.recipe, part, TRUE);
    }
  g_array_append_val (open, bracket);
  return TRUE;
}

/* The brackets of all open images, the newest first.  The procedure takes no image, so GIMP does
 * not say which is active.  */
static GArray *
find_open_brackets (void)
{
  g_autoptr (GArray) images = lat_open_images ();
  GArray *open = g_array_new (FALSE, FALSE, sizeof (LatOpenBracket));

  g_array_set_clear_func (open, clear_bracket);
  for (guint k = 0; k < images->len; k++)
    {
      g_autoptr (GArray) layers = lat_image_layers (g_array_index (images, LatImage, k), LAT_NONE);
      gboolean found = FALSE;

      for (guint i = 0; i < layers->len && !found; i++)
        found = gimp_item_get_visible (g_array_index (layers, LatItem, i))
                && add_bracket (open, g_array_index (layers, LatItem, i));
    }
  return open;
}

gboolean
lat_open_photo_window (LatCall *call, LatBatch *batch, GError **error)
{
  g_autoptr (GArray) open = find_open_brackets ();
  g_autoptr (GPtrArray) none = g_ptr_array_new ();

  return lat_check_display (error)
         && lat_photo_window (
             &(LatDialogHost){ call->procedure->name, commit, call, lat_load_through_gimp, NULL },
             batch ? none : call->paths, open, batch, error);
}

static gboolean
run (LatCall *call, GError **error)
{
  g_autoptr (LatRecipe) last = lat_recipe_recall ();
  LatStage part;

  if (call->mode == GIMP_RUN_INTERACTIVE || (lat_is_watched (call->mode) && call->paths->len == 0))
    return lat_open_photo_window (call, NULL, error);

  g_autofree gchar *last_text = lat_recipe_format (last, FALSE);
  g_autoptr (LatBatchOptions) options = lat_develop_options_parse (
      call->mode == GIMP_RUN_NONINTERACTIVE ? call->texts[0] : last_text, error);
  GPtrArray *frames = options ? lat_load_paths (call->paths, options->merge, error) : NULL;
  g_autoptr (LatDevelopment) development
      = frames ? lat_develop (frames, options,
                              &(LatRun){ .progress = lat_stage (&part, 0.3, 0.5, NULL) }, error)
               : NULL;

  if (!development || !build_image (call, development, lat_stage (&part, 0.5, 1, NULL), error))
    return FALSE;
  lat_show_notes (development->notes->str);
  return TRUE;
}

const LatProcedure lat_develop_procedure = {
  .name = "plug-in-hdr-develop",
  .blurb = N_ ("Turn one bracket into a finished picture"),
  .help = "Merges the files and finishes the picture as plug-in-hdr-batch would, into a new image "
          "with the finished layer above the HDR layer. "
          "The options are the batch's operator, flare, highlights, merge.KEY, flare.KEY, tone.KEY "
          "and highlights.KEY. Example: \"tone.preset=Interior flare=yes\".",
  .menu_label = N_ ("HDR _Photo..."),
  .menus = { "<Image>/File/Create", LAT_MENU },
  .takes = LAT_TAKES_FILES,
  .texts = { LAT_OPTIONS_TEXT },
  .results = { { LAT_VALUE_IMAGE, "image", "The new image, in 32-bit linear float", NULL },
               { LAT_VALUE_LAYER, "layer", "Its top layer", NULL } },
  .run = run,
};
