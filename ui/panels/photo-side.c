#include "panels/photo-side.h"

#include "panels/preset-bar.h"
#include "panels/side.h"
#include "panels/tool-panels.h"
#include "settings/presets.h"

#define HISTOGRAM_HEIGHT 56

LatRecipe
lat_photo_recipe (const LatDialog *dialog)
{
  LatRecipe recipe;

  for (gint part = 0; part < LAT_N_PARTS; part++)
    recipe.parts[part] = dialog->panes[part].settings;
  return recipe;
}

static const LatSettings *
tone_of (const LatPhotoSide *side)
{
  return side->dialog->panes[LAT_TOOL_TONE].settings;
}

static void
add_look (LatPhotoSide *side, const gchar *name, LatSettings *settings)
{
  g_autofree gchar *options = settings ? lat_settings_format (settings, LAT_WRITE_OPERATOR) : NULL;

  if (!settings)
    return;
  g_ptr_array_add (side->looks, settings);
  lat_gallery_add (side->gallery, name, options);
}

static void
on_operator (LatPhotoSide *side)
{
  if (side->updating)
    return;

  LatSettings *settings = lat_settings_copy (tone_of (side));
  lat_settings_free (settings->variant);
  settings->variant = lat_settings_new (
      settings->table->variants[gtk_combo_box_get_active (GTK_COMBO_BOX (side->operators))]);
  lat_settings_set (settings, "pin", "");
  lat_dialog_replace_settings (side->dialog, settings);
}

static void
on_look (gpointer data, gint index)
{
  const LatPhotoSide *side = data;

  lat_dialog_replace_settings (
      side->dialog, lat_settings_with_preset (tone_of (side), side->looks->pdata[index]));
}

static void
on_switch (LatPhotoSide *side)
{
  LatRecipe recipe = lat_photo_recipe (side->dialog);

  if (side->updating)
    return;
  for (gint part = 0; part < LAT_N_TOOLS; part++)
    lat_recipe_switch (&recipe, part, lat_is_on (side->switches[part]));
  lat_dialog_changed (side->dialog);
  lat_preview_drop_tool (side->dialog->preview);
}

static GtkWidget *
add_fold (const LatPhotoSide *side, const gchar *label, const gchar *name)
{
  return lat_fold (side->column, label, side->dialog->window.table->name, name);
}

/* A fold for the controls of PART that have no other place.  Returns a column in its middle.  */
static GtkWidget *
add_tool (LatPhotoSide *side, gint part)
{
  LatPane *pane = &side->dialog->panes[part];
  const LatTable *table = pane->settings->table;
  GtkWidget *fold = add_fold (side, _ (table->label), table->name);

  pane->finishing = pane->basic = lat_pack (fold, lat_column (2));

  GtkWidget *middle = lat_pack (fold, lat_column (4));

  pane->advanced = lat_pack (fold, lat_column (2));
  if (lat_table_find (&lat_batch_table, table->name))
    {
      side->folds[part] = fold;
      side->switches[part]
          = lat_pack (lat_fold_heading (fold), gtk_check_button_new_with_label (_ ("On")));
      gimp_help_set_help_data (side->switches[part], _ (table->blurb), NULL);
      g_signal_connect_swapped (side->switches[part], "toggled", G_CALLBACK (on_switch), side);
    }
  return middle;
}

static void
add_tone (LatPhotoSide *side)
{
  const LatTable *table = tone_of (side)->table;
  GtkWidget *fold = gtk_widget_get_parent (add_tool (side, LAT_TOOL_TONE));

  side->operators = lat_combo ();
  for (const LatTable *const *variant = table->variants; *variant; variant++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (side->operators), _ ((*variant)->label));
  gtk_box_reorder_child (GTK_BOX (fold),
                         lat_labelled_row (fold, _ ("Operator"), side->operators, _ (table->blurb)),
                         0);
  g_signal_connect_swapped (side->operators, "changed", G_CALLBACK (on_operator), side);
  side->presets = lat_pack (fold, lat_preset_bar_new (&side->dialog->window, table,
                                                      lat_dialog_replace_settings, side->dialog));
  gtk_box_reorder_child (GTK_BOX (fold), side->presets, 0);
}

static void
add_controls (LatPhotoSide *side)
{
  static const gchar *const for_hdr_screens[] = { "gain-map", "headroom", NULL };
  LatDialog *dialog = side->dialog;
  LatPane *merge = &dialog->panes[LAT_PART_MERGE], *own = &dialog->panes[LAT_PART_OWN];
  GtkWidget *box = lat_pack (dialog->window.content, lat_column (4));

  side->histogram = lat_pack (box, lat_plot_new ());
  gtk_widget_set_size_request (side->histogram, LAT_SIDE_WIDTH, HISTOGRAM_HEIGHT);
  side->column = lat_column (2);
  lat_fill (box, lat_scrolled (side->column, GTK_SHADOW_NONE));
  lat_add_tone_controls (side->column, dialog, &dialog->panes[LAT_TOOL_TONE]);
  lat_framing_panel_init (&side->framing, dialog, merge,
                          add_fold (side, _ ("_Framing"), "framing"));
  lat_frames_panel_init (&side->frames, dialog, merge,
                         add_fold (side, _ ("Fra_mes and ghosts"), "frames"), TRUE, NULL);
  add_tool (side, LAT_PART_MERGE);
  lat_add_flare_tools (add_tool (side, LAT_TOOL_FLARE), dialog, &dialog->panes[LAT_TOOL_FLARE]);
  add_tone (side);
  add_tool (side, LAT_TOOL_HIGHLIGHTS);
  own->front = add_fold (side, _ ("HDR screens"), "screens");
  own->favourites = for_hdr_screens;
}

void
lat_photo_side_init (LatPhotoSide *side, LatDialog *dialog, const LatRecipe *recipe)
{
  const LatTable *table = recipe->parts[LAT_TOOL_TONE]->table;
  g_autoptr (GPtrArray) names = lat_preset_list (table);

  *side = (LatPhotoSide){ .dialog = dialog,
                          .gallery = lat_gallery_new (_ ("Loo_ks"), 1, on_look, side),
                          .looks
                          = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_settings_free) };
  for (gint part = 0; part < LAT_N_PARTS; part++)
    lat_dialog_add_pane (dialog, recipe->parts[part])->shares_window = TRUE;
  add_look (side, _ ("Default"), lat_settings_new (table));
  for (guint i = 0; i < names->len; i++)
    add_look (side, names->pdata[i], lat_preset_load (table, names->pdata[i], NULL));
  add_controls (side);
}

void
lat_photo_side_clear (LatPhotoSide *side)
{
  lat_frames_panel_clear (&side->frames);
  g_ptr_array_unref (side->looks);
}

static gboolean
is_in_force (const LatPhotoSide *side, gint look)
{
  g_autoptr (LatSettings) taken
      = lat_settings_with_preset (tone_of (side), side->looks->pdata[look]);

  return lat_settings_equal (taken, tone_of (side), LAT_WRITE_REUSABLE);
}

void
lat_photo_side_update (LatPhotoSide *side)
{
  const LatRecipe recipe = lat_photo_recipe (side->dialog);
  const LatSettings *tone = tone_of (side);
  gint look = (gint) side->looks->len - 1, variant = 0;

  while (look >= 0 && !is_in_force (side, look))
    look--;
  while (tone->table->variants[variant] != tone->variant->table)
    variant++;
  side->updating = TRUE;
  lat_gallery_select (side->gallery, look);
  lat_preset_bar_show (side->presets, tone);
  gtk_combo_box_set_active (GTK_COMBO_BOX (side->operators), variant);
  for (gint part = 0; part < LAT_N_TOOLS; part++)
    if (side->switches[part])
      {
        gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (side->switches[part]),
                                      lat_recipe_uses (&recipe, part));
        gtk_widget_set_sensitive (side->folds[part], lat_recipe_uses (&recipe, part));
      }
  side->updating = FALSE;
}

void
lat_photo_side_show (LatPhotoSide *side, const LatAnalysis *analysis)
{
  LatPicture *scene = analysis ? analysis->picture : NULL;

  lat_plot_set_chart (side->histogram, analysis ? &analysis->chart : &(LatChart){ 0 });
  if (analysis && analysis->merge)
    lat_frame_list_show_merge (side->frames.list, analysis->merge);
  if (side->pictured != scene || !scene)
    lat_gallery_show_tones (side->gallery, scene, side->looks);
  side->pictured = scene;
}
