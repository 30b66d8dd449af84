-- Says when the server is up and, if asked, times the generation of a box around the surface.
-- The box is 7 x 2 x 7 whole map chunks, so nothing outside it is generated.

local function report(figures)
    minetest.log("action", "BENCH " .. minetest.write_json(figures))
end

minetest.after(0, function()
    report({ready = true})
    if not minetest.settings:get_bool("bench_generate") then
        return
    end
    local start = minetest.get_us_time()
    minetest.emerge_area({x = -272, y = -112, z = -272}, {x = 287, y = 47, z = 287},
        function(_, _, remaining)
            if remaining == 0 then
                report({voxels = 560 * 160 * 560, seconds = (minetest.get_us_time() - start) / 1e6})
            end
        end)
end)
