# The river town's parcels, in districts whose borders follow the streets.
#   geodistrict plan --config configs/streets.yaml
# Each district lists the streets that bound it.

# Paths are relative to this file.
customers: ../samples/river/customers.csv
region: ../samples/river/region.geojson
roads: ../samples/river/roads.osm.pbf
depot: {lon: -27.0115, lat: 43.9895}

borders: streets

deadline: 90m
stop_time: 1m

fixed_cost: 60
cost_per_km: 0.6
