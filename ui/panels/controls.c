#include "panels/controls.h"

#include "widgets/slider.h"

typedef struct
{
  const LatParam *param;
  LatSettings *settings;
  const LatPane *pane;
  GtkWidget *row;
  GPtrArray *siblings; /* the table's controls, this one among them */
} Control;

static void
show_what_matters (const GPtrArray *controls)
{
  for (guint i = 0; i < controls->len; i++)
    {
      const Control *control = controls->pdata[i];

      gtk_widget_set_visible (
          control->row,
          lat_param_matters (control->param, control->settings->table, control->settings->values));
    }
}

static void
store (gpointer data, gdouble number)
{
  const Control *control = data;

  if (lat_param_get (control->param, control->settings->values) == number)
    return;
  lat_param_set (control->param, control->settings->values, number);
  show_what_matters (control->siblings);
  control->pane->changed (control->pane->data, control->param);
}

static void
on_toggle (GtkToggleButton *button, Control *control)
{
  store (control, gtk_toggle_button_get_active (button));
}

static void
on_choice (GtkComboBox *combo, Control *control)
{
  store (control, gtk_combo_box_get_active (combo));
}

static GtkWidget *
make_row (Control *control, GtkWidget *box)
{
  const LatParam *param = control->param;
  const gdouble value = lat_param_get (param, control->settings->values);
  /* Where several tools share a window, their mnemonics would clash.  */
  g_autofree gchar *label
      = control->pane->shares_window ? lat_param_plain_label (param) : g_strdup (_ (param->label));

  if (param->kind == LAT_KIND_CHOICE)
    {
      GtkWidget *combo = lat_combo ();

      for (const LatChoice *choice = param->choices; choice->key; choice++)
        gtk_combo_box_text_append_text (GTK_COMBO_BOX_TEXT (combo), _ (choice->label));
      gtk_combo_box_set_active (GTK_COMBO_BOX (combo), (gint) value);
      g_signal_connect (combo, "changed", G_CALLBACK (on_choice), control);
      return lat_labelled_row (box, label, combo, _ (param->tooltip));
    }
  if (param->kind != LAT_KIND_BOOL)
    return lat_slider_add (box, label, param, value, store, control);

  GtkWidget *row = lat_pack (box, gtk_check_button_new_with_mnemonic (label));
  gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (row), value != 0);
  gimp_help_set_help_data (row, _ (param->tooltip), NULL);
  g_signal_connect (row, "toggled", G_CALLBACK (on_toggle), control);
  return row;
}

static GtkWidget *
box_for (const LatPane *pane, const LatParam *param)
{
  if ((param->flags & LAT_NO_CONTROL)
      || ((param->flags & LAT_LIVE_FILTERS) && !LAT_HAS_LIVE_FILTERS)
      || ((param->flags & LAT_GIMP_ONLY) && pane->shares_window)
      || (pane->favourites && g_strv_contains (pane->favourites, param->key)))
    return NULL;
  return param->flags & LAT_FRAMING     ? pane->framing
         : param->flags & LAT_ADVANCED  ? pane->advanced
         : param->flags & LAT_FINISHING ? pane->finishing
                                        : pane->basic;
}

static void
add_control (const LatPane *pane, LatSettings *settings, const LatParam *param, GtkWidget *box,
             GPtrArray *controls)
{
  if (!param || !box)
    return;

  Control *control
      = g_memdup2 (&(Control){ param, settings, pane, NULL, controls }, sizeof (Control));

  g_ptr_array_add (controls, control);
  control->row = make_row (control, box);
  g_object_set_data_full (G_OBJECT (control->row), "controls", g_ptr_array_ref (controls),
                          (GDestroyNotify) g_ptr_array_unref);
  gtk_widget_show_all (control->row);
  gtk_widget_set_no_show_all (control->row, TRUE);
}

void
lat_pane_set (LatPane *pane, LatSettings *settings)
{
  GtkWidget *boxes[] = { pane->basic, pane->finishing, pane->framing, pane->advanced, pane->front };
  LatSettings *parts[] = { settings->variant, settings };
  g_autoptr (GPtrArray) controls = g_ptr_array_new_with_free_func (g_free);

  for (gsize k = 0; k < G_N_ELEMENTS (boxes); k++)
    if (boxes[k])
      lat_empty_box (boxes[k]);
  if (pane->settings != settings)
    g_clear_pointer (&pane->settings, lat_settings_free);
  pane->settings = settings;
  for (const gchar *const *key = pane->favourites; key && *key; key++)
    for (gint k = !settings->variant; k < 2; k++)
      add_control (pane, parts[k], lat_table_find (parts[k]->table, *key), pane->front, controls);
  for (gint k = !settings->variant; k < 2; k++)
    for (const LatParam *param = parts[k]->table->params; param->key; param++)
      add_control (pane, parts[k], param, box_for (pane, param), controls);
  show_what_matters (controls);
}
