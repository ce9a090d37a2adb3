#include "develop-side.h"

#include "preset-bar.h"
#include "settings/presets.h"
#include "side.h"

static const gchar *const tone_favourites[]
    = { "exposure", "saturation", "temperature", "final-contrast", "vibrance", NULL },
    *const file_favourites[] = { "gain-map", "headroom", NULL }, *const no_favourites[] = { NULL };

static const LatSettings *
tone_of (const LatDevelopSide *side)
{
  return side->dialog->panes[LAT_STEP_TONE].settings;
}

static void
on_look (gpointer data, gint index)
{
  const LatDevelopSide *side = data;

  lat_dialog_replace_settings (side->dialog, lat_settings_copy (side->looks->pdata[index]));
}

static void
add_look (LatDevelopSide *side, const gchar *name, LatSettings *settings)
{
  g_autofree gchar *options = settings ? lat_settings_format (settings, LAT_WRITE_OPERATOR) : NULL;

  if (!settings)
    return;
  g_ptr_array_add (side->looks, settings);
  lat_gallery_add (side->gallery, name, options);
}

static void
on_operator (LatDevelopSide *side)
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
on_switch (LatDevelopSide *side)
{
  if (side->updating)
    return;
  for (gint step = 0; step < LAT_N_STEPS; step++)
    if (side->switches[step])
      lat_settings_set (side->dialog->panes[LAT_PART_OWN].settings, lat_steps[step]->table.name,
                        lat_is_on (side->switches[step]) ? "yes" : "auto");
  lat_dialog_changed (side->dialog);
}

static GtkWidget *
add_fold (LatDevelopSide *side, GtkWidget *box, gint part)
{
  LatPane *pane = &side->dialog->panes[part];
  const LatTable *table = pane->settings->table;
  GtkWidget *fold = lat_fold (box, _ (table->label), side->dialog->window.table->name, table->name);

  pane->basic = lat_pack (fold, lat_column (4));
  pane->finishing = pane->basic;
  pane->advanced = lat_pack (fold, lat_column (4));
  pane->favourites = no_favourites;
  return fold;
}

static void
add_tone (LatDevelopSide *side, GtkWidget *box)
{
  const LatTable *table = tone_of (side)->table;
  GtkWidget *fold = add_fold (side, box, LAT_STEP_TONE);

  side->dialog->panes[LAT_STEP_TONE].favourites = tone_favourites;
  side->operators = lat_combo ();
  for (const LatTable *const *variant = table->variants; *variant; variant++)
    gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (side->operators), _ ((*variant)->label));
  gtk_box_reorder_child (GTK_BOX (fold),
                         lat_labelled_row (fold, _ ("Operator"), side->operators, _ (table->blurb)),
                         0);
  g_signal_connect_swapped (side->operators, "changed", G_CALLBACK (on_operator), side);
}

static void
add_controls (LatDevelopSide *side)
{
  LatDialog *dialog = side->dialog;
  GtkWidget *box = lat_pack (dialog->window.content, lat_column (8)), *controls = lat_column (8);

  side->presets = lat_pack (box, lat_preset_bar_new (&dialog->window, tone_of (side)->table,
                                                     lat_dialog_replace_settings, dialog));
  gtk_widget_set_size_request (side->presets, LAT_SIDE_WIDTH, -1);
  dialog->panes[LAT_STEP_TONE].front = lat_pack (controls, lat_column (4));
  for (gint step = 0; step < LAT_N_STEPS; step++)
    if (lat_table_find (&lat_batch_table, lat_steps[step]->table.name))
      {
        side->switches[step] = lat_pack (
            controls, gtk_check_button_new_with_label (_ (lat_steps[step]->table.label)));
        gimp_help_set_help_data (side->switches[step], _ (lat_steps[step]->table.blurb), NULL);
        g_signal_connect_swapped (side->switches[step], "toggled", G_CALLBACK (on_switch), side);
      }
  add_fold (side, controls, LAT_PART_MERGE);
  add_fold (side, controls, LAT_STEP_FLARE);
  add_tone (side, controls);
  add_fold (side, controls, LAT_STEP_HIGHLIGHTS);
  lat_fill (box, lat_scrolled (controls, GTK_SHADOW_NONE));
  dialog->panes[LAT_PART_OWN].front = lat_pack (box, lat_column (4));
  dialog->panes[LAT_PART_OWN].favourites = file_favourites;
}

void
lat_develop_side_init (LatDevelopSide *side, LatDialog *dialog, const LatRecipe *recipe,
                       GtkWidget *left)
{
  const LatTable *table = recipe->parts[LAT_STEP_TONE]->table;
  g_autoptr (GPtrArray) names = lat_preset_list (table);

  *side = (LatDevelopSide){ .dialog = dialog,
                            .gallery = lat_gallery_new (_ ("Loo_ks"), on_look, side),
                            .looks
                            = g_ptr_array_new_with_free_func ((GDestroyNotify) lat_settings_free) };
  for (gint part = 0; part < LAT_N_PARTS; part++)
    lat_dialog_add_pane (dialog, recipe->parts[part]);
  add_look (side, _ ("Default"), lat_settings_new (table));
  for (guint i = 0; i < names->len; i++)
    add_look (side, names->pdata[i], lat_preset_load (table, names->pdata[i], NULL));
  lat_fill (left, side->gallery->widget);
  add_controls (side);
}

void
lat_develop_side_clear (LatDevelopSide *side)
{
  g_ptr_array_unref (side->looks);
}

void
lat_develop_side_update (LatDevelopSide *side)
{
  const LatSettings *tone = tone_of (side), *own = side->dialog->panes[LAT_PART_OWN].settings;
  gint look = (gint) side->looks->len - 1, variant = 0;

  while (look >= 0 && !lat_settings_equal (side->looks->pdata[look], tone, LAT_WRITE_REUSABLE))
    look--;
  while (tone->table->variants[variant] != tone->variant->table)
    variant++;
  side->updating = TRUE;
  lat_gallery_select (side->gallery, look);
  lat_preset_bar_show (side->presets, tone);
  gtk_combo_box_set_active (GTK_COMBO_BOX (side->operators), variant);
  for (gint step = 0; step < LAT_N_STEPS; step++)
    if (side->switches[step])
      {
        const gboolean taken
            = lat_param_get (lat_table_find (own->table, lat_steps[step]->table.name), own->values)
              == LAT_STAGE_YES;

        gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (side->switches[step]), taken);
        gtk_widget_set_sensitive (gtk_widget_get_parent (side->dialog->panes[step].basic), taken);
      }
  side->updating = FALSE;
}

void
lat_develop_side_show (LatDevelopSide *side, LatPicture *scene)
{
  if (side->pictured != scene)
    lat_gallery_show_tones (side->gallery, scene, side->looks);
  side->pictured = scene;
}
