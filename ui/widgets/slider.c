#include "widgets/slider.h"

typedef struct
{
  const LatParam *param;
  GtkAdjustment *number, *place; /* the second is the slider's, perhaps in logarithms */
  GtkWidget *word;               /* or NULL */
  gboolean following;            /* one part is being set from another */
  gboolean resetting;
  void (*changed) (gpointer data, gdouble number);
  gpointer data;
} Slider;

static gint
digits_of (const LatParam *param)
{
  if (param->kind == LAT_KIND_INT || (param->min >= 10 && param->max >= 200))
    return 0;
  return param->min > 0 && param->min < 0.05 ? 3 : 2;
}

static gdouble
place_of (const LatParam *param, gdouble number)
{
  return param->flags & LAT_LOGARITHMIC ? log (number) : number;
}

/* Reports the number as the field rounds it, so that the preview and a copied script agree.  */
static void
report (const Slider *slider)
{
  const gdouble unit = pow (10, digits_of (slider->param));

  slider->changed (slider->data,
                   lat_is_on (slider->word)
                       ? LAT_AUTO
                       : CLAMP (round (gtk_adjustment_get_value (slider->number) * unit) / unit,
                                slider->param->min, slider->param->max));
}

static void
show (Slider *slider, gdouble value)
{
  const gboolean worded = slider->word && value == LAT_AUTO;
  const gdouble number = worded ? slider->param->typical : value;

  slider->following = TRUE;
  gtk_adjustment_set_value (slider->number, number);
  gtk_adjustment_set_value (slider->place, place_of (slider->param, number));
  if (slider->word)
    gtk_toggle_button_set_active (GTK_TOGGLE_BUTTON (slider->word), worded);
  slider->following = FALSE;
}

static void
on_moved (GtkAdjustment *moved, Slider *slider)
{
  const gdouble value = gtk_adjustment_get_value (moved);

  if (slider->following)
    return;
  show (slider,
        moved == slider->place && (slider->param->flags & LAT_LOGARITHMIC) ? exp (value) : value);
  report (slider);
}

static void
on_word (Slider *slider)
{
  if (!slider->following)
    report (slider);
}

/* The slider is dragged until the second click ends, so that is when it is reset.  */
static gboolean
on_button (GtkWidget *scale G_GNUC_UNUSED, GdkEventButton *event, Slider *slider)
{
  if (event->type == GDK_BUTTON_RELEASE && slider->resetting)
    {
      show (slider, slider->param->initial);
      report (slider);
    }
  slider->resetting = event->type == GDK_2BUTTON_PRESS;
  return slider->resetting;
}

GtkWidget *
lat_slider_add (GtkWidget *box, const gchar *label, const LatParam *param, gdouble value,
                void (*changed) (gpointer data, gdouble number), gpointer data)
{
  const gdouble increment = fmax (pow (10, floor (log10 (param->flags & LAT_LOGARITHMIC
                                                             ? param->min
                                                             : (param->max - param->min) / 50))),
                                  pow (10, -digits_of (param))),
                from = place_of (param, param->min), to = place_of (param, param->max),
                stride = param->flags & LAT_LOGARITHMIC ? (to - from) / 100 : increment;
  Slider *slider = g_memdup2 (
      &(Slider){ .param = param,
                 .changed = changed,
                 .data = data,
                 .number = GTK_ADJUSTMENT (gtk_adjustment_new (param->min, param->min, param->max,
                                                               increment, 10 * increment, 0)),
                 .place
                 = GTK_ADJUSTMENT (gtk_adjustment_new (from, from, to, stride, 10 * stride, 0)) },
      sizeof (Slider));
  GtkWidget *scale = lat_scale (slider->place),
            *row = lat_labelled_row (box, label, scale, _ (param->tooltip)),
            *field
            = lat_pack (row, gtk_spin_button_new (slider->number, increment, digits_of (param)));

  lat_ignore_wheel (scale);
  lat_ignore_wheel (field);
  g_object_set_data_full (G_OBJECT (row), "slider", slider, g_free);
  gtk_scale_set_draw_value (GTK_SCALE (scale), FALSE);
  gtk_widget_set_size_request (scale, 50, -1);
  gtk_entry_set_width_chars (GTK_ENTRY (field), 5);
  gimp_help_set_help_data (field, _ (param->tooltip), NULL);
  gtk_label_set_mnemonic_widget (g_object_get_data (G_OBJECT (row), "label"), field);
  if (param->word)
    {
      slider->word = lat_pack (row, gtk_check_button_new_with_label (_ (param->word->label)));
      gimp_help_set_help_data (slider->word, _ (param->tooltip), NULL);
      g_signal_connect_swapped (slider->word, "toggled", G_CALLBACK (on_word), slider);
    }
  show (slider, value);
  g_signal_connect (slider->number, "value-changed", G_CALLBACK (on_moved), slider);
  g_signal_connect (slider->place, "value-changed", G_CALLBACK (on_moved), slider);
  g_signal_connect (scale, "button-press-event", G_CALLBACK (on_button), slider);
  g_signal_connect (scale, "button-release-event", G_CALLBACK (on_button), slider);
  return row;
}
