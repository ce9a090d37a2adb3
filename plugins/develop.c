/* plug-in-hdr-develop  */
#include "procedure.h"

#include "batch/proof.h"
#include "batch/recipe.h"
#include "caller.h"
#include "dialogs.h"
#include "images.h"
#include "merge-files.h"
#include "merge-output.h"
#include "stack.h"

/* Each step's layer goes above the last.  INPUT ends as the top one.  */
static gboolean
add_steps (LatInput *input, const LatBatchOptions *options, gboolean fused, GString *notes,
           const LatProgress *progress, GError **error)
{
  g_autoptr (LatStack) stack = lat_stack_new (gimp_item_get_image (input->layer));
  g_autoptr (LatFilter) filter = NULL;

  for (gint step = 0; step < LAT_N_STEPS; step++)
    {
      const LatSettings *settings = lat_options_step (options, step, fused);
      const LatFiltered so_far = lat_filtered (&input->picture->source, filter, NULL);

      if (!settings)
        continue;
      if (filter)
        lat_picture_overwrite (input->picture, &so_far.source);
      g_clear_pointer (&filter, lat_filter_unref);
      filter = lat_tool_run (lat_steps[step], input->picture, settings, NULL, error);
      input->layer = filter
                         ? lat_stack_add (stack, input, settings, filter, LAT_NONE, progress, error)
                         : LAT_NONE;
      if (input->layer == LAT_NONE)
        return FALSE;
      input->picture->facts = lat_tool_facts (lat_steps[step], input->picture->facts);
      g_string_append (notes, filter->notes->str);
    }
  lat_stack_insert (stack);
  return TRUE;
}

static gboolean
build_image (LatCall *call, const LatMerge *merge, const LatBatchOptions *options, GString *notes,
             const LatProgress *progress, GError **error)
{
  g_auto (LatInput) input = { LAT_NONE, lat_merge_render (merge, error), NULL };
  LatStage stage;

  if (input.picture)
    input.layer = lat_merge_to_new_image (merge, &input.picture->source,
                                          lat_stage (&stage, 0, 0.5, progress), error);
  if (input.layer == LAT_NONE)
    return FALSE;

  LatImage image = gimp_item_get_image (input.layer);
  if (!add_steps (&input, options, merge->fused != NULL, notes,
                  lat_stage (&stage, 0.5, 1, progress), error))
    {
      gimp_image_delete (image);
      return FALSE;
    }
  lat_image_release (image, call->mode);
  call->layer = input.layer;
  return TRUE;
}

static gboolean
commit (gpointer call, const LatSettings *settings G_GNUC_UNUSED, gpointer analysis,
        const LatProgress *progress, GError **error)
{
  const LatProof *proof = analysis;
  g_autoptr (GString) shown_already = g_string_new (NULL);

  return build_image (call, proof->merge, proof->options, shown_already, progress, error);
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
  g_autoptr (LatMerge) merge
      = options ? lat_merge_paths (call->paths, options->merge, error) : NULL;
  g_autoptr (GString) notes = g_string_new (merge ? merge->notes->str : NULL);
  if (!merge || !build_image (call, merge, options, notes, lat_stage (&stage, 0.5, 1, NULL), error))
    return FALSE;
  lat_show_notes (notes->str);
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
