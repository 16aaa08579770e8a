# Loads the level, makes a camera and a sun that has the snippet as its script, and draws one frame.
extends Node3D


func vector(numbers: Array) -> Vector3:
	return Vector3(numbers[0], numbers[1], numbers[2])


func _ready() -> void:
	var window := JavaScriptBridge.get_interface("window")
	var take: Dictionary = JSON.parse_string(window.take)
	RenderingServer.render_loop_enabled = false
	var viewport := SubViewport.new()
	viewport.size = Vector2i(take.size[0], take.size[1])
	viewport.own_world_3d = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	add_child(viewport)

	var document := GLTFDocument.new()
	var state := GLTFState.new()
	document.append_from_buffer(FileAccess.get_file_as_bytes("res://level.glb"), "", state)
	viewport.add_child(document.generate_scene(state))

	var view: Dictionary = take.camera
	var camera := Camera3D.new()
	camera.environment = Environment.new()
	camera.environment.background_mode = Environment.BG_COLOR
	camera.environment.background_color = Color.WHITE
	camera.environment.ambient_light_source = Environment.AMBIENT_SOURCE_DISABLED
	camera.environment.reflected_light_source = Environment.REFLECTION_SOURCE_DISABLED
	viewport.add_child(camera)
	if "ortho" in view:
		camera.set_orthogonal(view.ortho, view.near, view.far)
	else:
		camera.set_perspective(view.fov, view.near, view.far)
	camera.look_at_from_position(vector(view.eye), vector(view.target), vector(view.up))

	var sun: DirectionalLight3D = load("res://sun.gd").new()
	viewport.add_child(sun)
	sun.look_at(vector(take.sun))

	# Transforms reach the renderer at the end of a frame.
	for frame in 2:
		await get_tree().process_frame
	RenderingServer.force_draw(false)
	var image := viewport.get_texture().get_image()
	image.convert(Image.FORMAT_RGBA8)
	window.drawn(Marshalls.raw_to_base64(image.get_data()))
