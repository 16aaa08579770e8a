# Builds the subject, then draws a mask for each script that the page hands over, with that script on the sun.
extends Node3D

# The light that the shader adds is the shadow term alone, wherever a surface faces the sun.
const SHADER = """
shader_type spatial;
render_mode %s, ambient_light_disabled, specular_disabled;
uniform sampler2D holes: %s, %s;
uniform float cutoff;
void fragment() {
	ALBEDO = vec3(1.0);
	%s
}
void light() {
	DIFFUSE_LIGHT += vec3(ATTENUATION * float(dot(NORMAL, LIGHT) > 0.0));
}
"""

var subject: Dictionary = JSON.parse_string(FileAccess.get_file_as_string("res://subject.json"))
var viewport := SubViewport.new()
var shaders := {}
var on_script := JavaScriptBridge.create_callback(draw_with)


func vector(numbers: Array, at := 0) -> Vector3:
	return Vector3(numbers[at], numbers[at + 1], numbers[at + 2])


func material_of(given: Dictionary) -> Material:
	var cut_out: Dictionary = given.get("cutOut", {})
	var code := SHADER % [
		"cull_disabled" if given.doubleSided else "cull_back",
		"filter_nearest" if cut_out.get("nearest") else "filter_linear",
		"repeat_disable" if "clamp-to-edge" in cut_out.get("wrap", []) else "repeat_enable",
		"ALPHA = texture(holes, UV).a; ALPHA_SCISSOR_THRESHOLD = cutoff;" if cut_out else "",
	]
	if code not in shaders:
		shaders[code] = Shader.new()
		shaders[code].code = code
	var material := ShaderMaterial.new()
	material.shader = shaders[code]
	if cut_out:
		var rgba := Marshalls.base64_to_raw(cut_out.rgba)
		var image := Image.create_from_data(cut_out.width, cut_out.height, false, Image.FORMAT_RGBA8, rgba)
		material.set_shader_parameter("holes", ImageTexture.create_from_image(image))
		material.set_shader_parameter("cutoff", cut_out.alphaCutoff)
	return material


func mesh_of(given: Dictionary) -> Mesh:
	var arrays := []
	arrays.resize(Mesh.ARRAY_MAX)
	arrays[Mesh.ARRAY_VERTEX] = Marshalls.base64_to_raw(given.positions).to_vector3_array()
	arrays[Mesh.ARRAY_NORMAL] = Marshalls.base64_to_raw(given.normals).to_vector3_array()
	arrays[Mesh.ARRAY_INDEX] = Marshalls.base64_to_raw(given.indices).to_int32_array()
	if "cutOut" in given:
		arrays[Mesh.ARRAY_TEX_UV] = Marshalls.base64_to_raw(given.cutOut.uvs).to_vector2_array()
	var mesh := ArrayMesh.new()
	mesh.add_surface_from_arrays(Mesh.PRIMITIVE_TRIANGLES, arrays)
	mesh.surface_set_material(0, material_of(given))
	return mesh


func _ready() -> void:
	RenderingServer.render_loop_enabled = false
	RenderingServer.set_default_clear_color(Color.WHITE)
	viewport.size = Vector2i(subject.size[0], subject.size[1])
	viewport.own_world_3d = true
	viewport.render_target_update_mode = SubViewport.UPDATE_ALWAYS
	add_child(viewport)
	for given in subject.meshes:
		var mesh := mesh_of(given)
		for m in given.matrices:
			var instance := MeshInstance3D.new()
			instance.mesh = mesh
			instance.transform = Transform3D(vector(m, 0), vector(m, 4), vector(m, 8), vector(m, 12))
			viewport.add_child(instance)
	var view: Dictionary = subject.camera
	var camera := Camera3D.new()
	viewport.add_child(camera)
	if "ortho" in view:
		camera.set_orthogonal(view.ortho, view.near, view.far)
	else:
		camera.set_perspective(view.fov, view.near, view.far)
	camera.look_at_from_position(vector(view.eye), vector(view.target), vector(view.up))
	JavaScriptBridge.get_interface("window").started(on_script)


func draw_with(given: Array) -> void:
	var window := JavaScriptBridge.get_interface("window")
	var script := GDScript.new()
	script.source_code = given[0]
	if script.reload() != OK:
		window.failed("Godot cannot compile the snippet.")
		return
	var sun: DirectionalLight3D = script.new()
	viewport.add_child(sun)
	sun.look_at(vector(subject.sun))
	# Transforms reach the renderer at the end of a frame.
	for frame in 2:
		await get_tree().process_frame
	RenderingServer.force_draw(false)
	var image := viewport.get_texture().get_image()
	image.convert(Image.FORMAT_R8)
	sun.free()
	window.drawn(Marshalls.raw_to_base64(image.get_data()))
