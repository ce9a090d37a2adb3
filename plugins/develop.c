/* plug-in-hdr-develop  */
#include "procedure.h"

#include "develop/chain.h"
#include "develop/recipe.h"
#include "caller.h"
#include "dialogs.h"
#include "images.h"
#include "merge-files.h"
#include "merge-output.h"
#include "stack.h"

/* Each step's layer goes above the last, from LAYER up.  Returns the top one, or LAT_NONE.  */
static LatItem
add_steps (LatItem layer, const LatDevelopment *development, const LatProgress *progress,
           GError **error)
{
  g_autoptr (LatStack) stack = lat_stack_new (gimp_item_get_image (layer));
  LatInput input = { .layer = layer, .picture = development->merged };

  for (gint step = 0; step < LAT_N_STEPS && input.layer != LAT_NONE; step++)
    {
      const LatSettings *settings = development->options->steps[step];
      const LatFilter *filter = development->filters[step];
      const LatTool *tool = lat_steps[step];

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
  LatStage stage;

  lat_stage (&stage, 0, 0.5, progress);

  LatItem layer
      = development->merge
            ? lat_merge_to_new_image (development->merge, merged, &stage.progress, error)
            : lat_image_new_with_layer (merged, GIMP_RGB, FALSE, "HDR", &stage.progress, error);
  if (layer == LAT_NONE)
    return FALSE;

  LatImage image = gimp_item_get_image (layer);
  if (!development->merge)
    lat_image_adopt_file_metadata (image, &development->provenance, merged);
  call->layer = add_steps (layer, development, lat_stage (&stage, 0.5, 1, progress), error);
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

static gboolean
run (LatCall *call, GError **error)
{
  g_autoptr (LatRecipe) last = lat_recipe_recall ();
  LatStage stage;

  if (call->mode == GIMP_RUN_INTERACTIVE || (lat_is_watched (call->mode) && call->paths->len == 0))
    return lat_check_display (error)
           && lat_develop_window (
               &(LatDialogHost){ call->procedure->name, commit, call, lat_load_through_gimp },
               call->paths, last, error);

  g_autofree gchar *last_text = lat_recipe_format (last->parts, FALSE);
  g_autoptr (LatBatchOptions) options = lat_develop_options_parse (
      call->mode == GIMP_RUN_NONINTERACTIVE ? call->texts[0] : last_text, error);
  GPtrArray *frames = options ? lat_load_paths (call->paths, options->merge, error) : NULL;
  g_autoptr (LatDevelopment) development
      = frames ? lat_develop (frames, options,
                              &(LatRun){ .progress = lat_stage (&stage, 0.3, 0.5, NULL) }, error)
               : NULL;

  if (!development || !build_image (call, development, lat_stage (&stage, 0.5, 1, NULL), error))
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
