(define frames '("1.jpg" "2.jpg" "3.jpg"))

(claim "describe lists the operators and their keys"
       (and (contains? (car (plug-in-hdr-describe RUN-NONINTERACTIVE "")) "mantiuk08")
            (contains? (car (plug-in-hdr-describe RUN-NONINTERACTIVE "Drago")) "bias=0.85")))

(define hdr (merge-files frames "reference=2 crop=no save-response=curve.txt"))
(define image (image-of hdr))
(claim "files merge into one layer of linear floats above 1"
       (and (= (car (gimp-image-get-precision image)) PRECISION-FLOAT-LINEAR)
            (= (count-layers image) 1) (> (sample hdr 200 100 0) 1)))
(claim "the layer keeps a report" (contains? (parasite-text hdr "latitude-report") "3.jpg: +"))
(claim "PNG and 16-bit TIFF frames give the same merge"
       (same-picture? hdr (merge-files '("3.png" "1.tif" "2.png") "reference=3 crop=no response-file=curve.txt") 0.06))

(define toned (tone-map hdr "auto" ""))
(claim "Tone Map adds a layer above its source and leaves that alone"
       (and (equal? (layers image) (list toned hdr)) (< (sample toned 200 100 0) 1.001) (> (sample hdr 200 100 0) 1)))
(save-layer (tone-map hdr "auto" "output=image") "scripted.png")
(claim "output=image leaves the first image alone" (= (count-layers image) 2))

(gimp-layer-set-offsets hdr 30 20)
(gimp-layer-add-alpha hdr)
(gimp-image-select-rectangle image CHANNEL-OP-REPLACE 30 20 150 300)
(define part (tone-map hdr "reinhard" "key=0,25"))
(claim "offsets, alpha and the selection are honoured"
       (and (equal? (offsets part) '(30 20)) (= (sample part 149 100 3) 1)
            (< (sample part 149 100 0) 1.001) (= (sample part 150 100 0) (sample hdr 150 100 0))))
(gimp-selection-none image)

(define cleaned (remove-flare hdr "flare-layer=yes limit=0.3 save-spread=lens.txt"))
(define flare (list-ref (layers image) (- (count-layers image) 2)))
(claim "the flare layer and the result add up to the source"
       (near? (+ (sample cleaned 5 230 0) (sample flare 5 230 0)) (sample hdr 5 230 0) 0.0001))
(claim "highlights lose their colour"
       (let ((pale (desaturate hdr "threshold=0 power=0.25 amount=1 peak=50")))
         (near? (sample pale 200 100 0) (sample pale 200 100 2) 0.001)))

(define stack (open-as-layers '("1.png" "2.png" "3.png")))
(define stacked (merge-layers stack "reference=2 crop=no keep-frames=yes times='-2 0 +2'"))
(claim "layers merge as files do, on top, raising the precision"
       (and (= (top-layer stack) stacked) (= (count-layers stack) 7) (same-picture? stacked hdr 0.06)
            (= (car (gimp-image-get-precision stack)) PRECISION-FLOAT-LINEAR)))
(claim "aligned frames merge again to the same picture"
       (same-picture? stacked (merge-layers stack "reference=2 align=none") 0.06))

(define painted (open-as-layers '("1.png" "2.png" "3.png")))
(define middle (cadr (layers painted)))
(gimp-image-select-rectangle painted CHANNEL-OP-REPLACE 130 125 40 30)
(gimp-drawable-edit-fill middle FILL-FOREGROUND)
(gimp-selection-grow painted 3)
(gimp-selection-invert painted)
(gimp-layer-add-mask middle (car (gimp-layer-create-mask middle ADD-MASK-SELECTION)))
(gimp-selection-none painted)
(claim "a layer mask takes a blot out of the reference frame"
       (near? (sample (merge-layers painted "reference=2 crop=no") 150 140 1) (sample hdr 150 140 1) 0.15))

(define grey (open-image "2.png"))
(gimp-image-convert-grayscale grey)
(claim "a grey 8-bit image stays grey"
       (= (car (gimp-drawable-is-gray (tone-map (top-layer grey) "durand" "expand=blend"))) TRUE))

(define reopened (begin (save-layer toned "kept.xcf") (open-image "kept.xcf")))
(claim "settings survive an XCF file"
       (contains? (parasite-text (top-layer reopened) "latitude-settings") "options=operator=auto"))

(claim "the batch counts what it wrote"
       (equal? (plug-in-hdr-batch RUN-NONINTERACTIVE "card" "out" "format=png merge.reference=2 merge.crop=no") '(1 0)))

(define developed (develop frames "merge.reference=2 merge.crop=no"))
(claim "develop leaves the finished layer above the HDR layer"
       (and (= developed (top-layer (image-of developed))) (= (count-layers (image-of developed)) 2)
            (same-picture? (cadr (layers (image-of developed))) hdr 0.001)))
(save-shown (image-of developed) "developed.png")
(call-on plug-in-hdr-export-gain-map RUN-NONINTERACTIVE developed "shining.jpg" "headroom=3")
(claim "an exported gain map brings the sun back above white, and no further than its headroom"
       (let ((sun (apply max (samples (merge-files '("shining.jpg") "gain-map=yes") '((270 45 0) (200 100 0) (200 60 2))))))
         (and (> sun 1.2) (< sun 8.1))))

(define repeated (car (call-on plug-in-hdr-tone-map RUN-WITH-LAST-VALS developed "" "")))
(claim "repeating on a mapped layer goes back to its source" (same-picture? repeated developed 0.001))
(claim "and hides the old result" (not (visible? developed)))
(define built-on (desaturate repeated "threshold=0 amount=1"))
(call-on plug-in-hdr-tone-map RUN-WITH-LAST-VALS repeated "" "")
(claim "what was built on the old result is built on the new"
       (let ((shown (filter-visible (layers (image-of built-on)))))
         (and (= (length shown) 3) (not (visible? built-on)) (same-picture? (car shown) built-on 0.001))))

(define shaken (open-as-layers '("1.png" "2.png" "3.png")))
(gimp-layer-set-offsets (top-layer shaken) 6 0)
(gimp-image-resize-to-layers shaken)
(define cropped (merge-layers shaken "reference=2"))
(claim "no strip of a frame shows around a merge of layers"
       (and (< (width cropped) 366) (= (width cropped) (canvas-width shaken)) (equal? (offsets cropped) '(0 0))))

(define retouched (image-of (merge-files '("1.png" "walker.png" "3.png") "reference=2 crop=no keep-frames=yes")))
(paint-black (car (gimp-layer-get-mask (layer-named retouched "walker.png, aligned"))) 100 100 100 80)
(define behind (merge-layers retouched "reference=2"))
(claim "painting out the reference frame shows what was behind, opaque"
       (and (near? (sample behind 150 140 1) (sample hdr 150 140 1) 0.15) (= (sample behind 150 140 3) 1)))
(claim "a stroke of the ghost brush does the same"
       (near? (sample (merge-files '("1.png" "walker.png" "3.png") "reference=2 crop=no strokes='1 0.1 0.42 0.58'") 150 140 1)
              (sample hdr 150 140 1) 0.15))

(for-each
 (lambda (kind source)
   (let* ((mapped (tone-map source "auto" ""))
          (twin (top-layer (car (gimp-image-duplicate (image-of mapped))))))
     (claim (string-append "in a duplicate of the image, a layer still finds its " kind " source")
            (same-picture? (car (call-on plug-in-hdr-tone-map RUN-WITH-LAST-VALS twin "" "")) mapped 0.001))))
 '("merged" "opened")
 (list (merge-files frames "crop=no") (open-layer "scene.exr")))
