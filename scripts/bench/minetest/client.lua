-- Twice a second, logs the frames drawn, the metres walked and the map blocks held within sight.

local BLOCK = 16
local RADIUS = 12 -- blocks: the default view of 190 m
local QUIET_SECONDS = 8 -- as in rival.py

local blocks, mark, marked_at = 0, 0, nil
local start, last_report, last_position
local frames, walked = 0, 0

local function count_blocks(centre)
    local count = 0
    local probe = {}
    for x = -RADIUS, RADIUS do
        for y = -RADIUS, RADIUS do
            for z = -RADIUS, RADIUS do
                if x * x + y * y + z * z <= RADIUS * RADIUS then
                    probe.x, probe.y, probe.z =
                        centre.x + x * BLOCK, centre.y + y * BLOCK, centre.z + z * BLOCK
                    count = count + (minetest.get_node_or_nil(probe) and 1 or 0)
                end
            end
        end
    end
    return count
end

-- Counting costs frames, so it stops once the view has all but stopped growing.
local function update_blocks(now, position)
    if marked_at and now > marked_at + QUIET_SECONDS then
        return
    end
    blocks = count_blocks(position)
    if blocks > 1.01 * mark then
        mark, marked_at = blocks, now
    end
end

minetest.register_globalstep(function()
    if not minetest.localplayer then
        return
    end
    local now = minetest.get_us_time() / 1e6
    local position = minetest.localplayer:get_pos()
    start = start or now
    frames = frames + 1
    walked = walked + vector.distance(position, last_position or position)
    last_position = position
    if now >= (last_report or 0) + 0.5 then
        last_report = now
        update_blocks(now, position)
        minetest.log("action", "BENCH " .. minetest.write_json({
            seconds = now - start, frames = frames, walked = walked, blocks = blocks,
        }))
    end
end)
